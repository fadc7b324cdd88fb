# This display's memory layout is not known, so the screen is sent and not stored.
# For the same reason the driver is built with --hosted: it holds the macros, and sends them when they are run.
.PHONY: send
send:
	$(EDIPC) send main.kmc --macro MnStart --port $(PORT)
