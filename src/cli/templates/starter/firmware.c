/* A small firmware that counts the presses of the key, and shows the count on the display.
   `make run` runs it on this PC against the simulator. For your own board, replace board_pc.c. */
#include <stdio.h>

#include "board.h"
#include "ui.h" /* The constants of main.kmc. */

static edip_status show_count(edip *display, unsigned count) {
  char text[12];
  snprintf(text, sizeof text, "%u", count);
  board_log(text);
  /* edip-driver/edip_commands.h has such a function for each of the display's commands. */
  return edip_text_left(display, CountX, CountY, text);
}

edip_status firmware_run(edip *display) {
  unsigned count = 0;
  /* If the driver was built with --hosted, this also sends the first screen. */
  edip_status status = edip_start(display);
  if (status == EDIP_OK) board_log("Connected. Open the page, and press a key. Ctrl+C stops.");

  while (status == EDIP_OK || status == EDIP_NO_EVENT) {
    edip_input input;
    status = edip_poll(display, &input);
    if (status == EDIP_OK && input.kind == EDIP_INPUT_KEY && input.code == KeyCount)
      status = show_count(display, ++count);
  }
  return status;
}
