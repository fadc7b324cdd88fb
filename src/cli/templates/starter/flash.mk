.PHONY: flash
flash: $(IMAGE)
	$(EDIPC) flash $(IMAGE) --port $(PORT)
