# edipc does not know this display's memory layout, so it cannot flash the project. make send draws the first screen.
# For the same reason, the driver is built with --hosted. It then contains the macros and sends their commands itself.
.PHONY: send
send:
	$(EDIPC) send main.kmc --macro MnStart --port $(PORT)
