# make           builds the image, the constants in ui.h and the C driver in edip-driver
# make simulate  shows the display in the browser
# make run       does the same with the firmware in example/ connected; this needs a C compiler
# make test      presses the key, and compares the display's answers with test/press.txt
# make accept    saves the current answers and screen in test/, as the results that make test expects
EDIPC ?= edipc
PORT ?= $(or $(EDIPC_PORT),/dev/ttyUSB0)
CFLAGS ?= -std=c99 -O1 -Wall -Wextra -pedantic
IMAGE = @IMAGE@
DRIVER = edip-driver
GENERATED = ui.h $(wildcard $(DRIVER)/edip*.[ch])

$(IMAGE): main.kmc $(if $(and $(wildcard ui.h),$(wildcard $(DRIVER)/edip.h)),,FORCE)
	$(EDIPC) build main.kmc -o $@ --header ui.h --driver $(DRIVER)@HOSTED@ --depfile ui.d -Wno-default-used

# The image's rule writes these files too. A file's time stamp changes only if its content changes.
$(GENERATED): $(IMAGE) ;

preview.png: $(IMAGE)
	$(EDIPC) preview $(IMAGE) -o $@

simulate:
	$(EDIPC) simulate main.kmc

example/firmware: example/firmware.c example/board_pc.c example/board.h $(GENERATED)
	$(CC) $(CFLAGS) -I. -I$(DRIVER) -o $@ example/firmware.c example/board_pc.c $(DRIVER)/*.c

# The simulator takes a free port, and the firmware reads its number from the pipe.
run: example/firmware
	$(EDIPC) simulate @SIMULATED@ --listen 0 | example/firmware

# An image does not contain names such as KeyCount, so the test uses the source.
PRESS = $(EDIPC) preview main.kmc -Werror -Wno-default-used --touch KeyCount

test: $(IMAGE)
	$(PRESS) --answers test/press.actual.txt $(if $(wildcard test/press.png),--expect test/press.png)
	diff test/press.txt test/press.actual.txt

accept: $(IMAGE)
	$(PRESS) --answers test/press.txt -o test/press.png

@UPLOAD@

clean:
	$(RM) $(IMAGE) $(GENERATED) ui.d preview.png example/firmware test/*.actual.txt test/*.diff.png

.PHONY: simulate run test accept clean FORCE
-include ui.d
