/* Cuts the bytes of the display's send buffer into events, and decodes them. */
#include <string.h>

#include "edip_internal.h"

/* Whether `byte` completes display->event. An event may span packets. */
static int add_to_event(edip *display, uint8_t byte) {
  edip_event *event = &display->event;
  uint16_t at = display->event_bytes++;
  if (at == 0 && (byte != EDIP_ESC || !EDIP_SMALL_PROTOCOL)) {
    event->letter = 0;
    event->length = 1;
    event->data[0] = byte;
    return 1;
  }
  if (at == 1) event->letter = byte;
  if (at == 2) event->length = byte;
  if (at > 2) event->data[at - 3] = byte;
  return at >= 2 && at - 2 == event->length;
}

edip_status edip_next_event(edip *display) {
  edip_status status;
  do {
    while (display->received_read < display->received_count) {
      if (!add_to_event(display, display->received[display->received_read++])) continue;
      display->event_bytes = 0;
      return EDIP_OK;
    }
  } while ((status = edip_fetch(display)) == EDIP_OK);
  if (status == EDIP_NO_EVENT) display->event_bytes = 0; /* The rest of a begun event was lost on the line. */
  return status;
}

/* The next event that no hosted macro uses up. */
static edip_status next_for_firmware(edip *display) {
#if EDIP_HOSTED
  /* With a limit, so that an endless stream of such events cannot keep the firmware in here. */
  for (int count = 0; count < 255; count++) {
    edip_status status = edip_next_event(display);
    if (status == EDIP_NO_EVENT && (status = edip_hosted_idle(display)) == EDIP_OK) break;
    if (status != EDIP_OK) return status;
    if ((status = edip_hosted_event(display, &display->event)) != EDIP_NO_EVENT) return status;
  }
  return EDIP_NO_EVENT;
#else
  return edip_next_event(display);
#endif
}

edip_status edip_read(edip *display, edip_event *event) {
  edip_status status = next_for_firmware(display);
  if (status == EDIP_OK) *event = display->event;
  return status;
}

/* A macro can send any bytes with #SB, so the length must fit the letter too. */
static edip_input_kind kind_of(const edip_event *event) {
  uint8_t letter = event->letter, length = event->length;
  if (letter == 0 && !EDIP_SMALL_PROTOCOL) return EDIP_INPUT_KEY;
  if (letter == 'A' && length == 1) return EDIP_INPUT_KEY;
  if (letter == 'N' && length == 1) return EDIP_INPUT_MENU;
  if (letter == 'M' && length == 1) return EDIP_INPUT_MATRIX_KEY;
  if (letter == 'P' && length == 1) return EDIP_INPUT_PORT;
  if (letter == 'B' && length == 2) return EDIP_INPUT_BAR;
  if (letter == 'F' && length == 2) return EDIP_INPUT_INSTRUMENT;
  if (letter == 'H' && (length == 3 || length == 5) && event->data[0] <= EDIP_TOUCH_DRAG) return EDIP_INPUT_TOUCH;
  return EDIP_INPUT_OTHER;
}

edip_status edip_poll(edip *display, edip_input *input) {
  const edip_event *event = &display->event;
  const uint8_t *data = event->data;
  edip_status status = next_for_firmware(display);
  memset(input, 0, sizeof *input); /* So that firmware that ignores the status does not see the last key again. */
  input->raw = event;
  if (status != EDIP_OK) return status;
  input->kind = kind_of(event);
  switch (input->kind) {
    case EDIP_INPUT_KEY:
    case EDIP_INPUT_MENU:
    case EDIP_INPUT_MATRIX_KEY:
      input->code = data[0];
      break;
    case EDIP_INPUT_PORT:
      input->value = data[0];
      break;
    case EDIP_INPUT_BAR:
    case EDIP_INPUT_INSTRUMENT:
      input->number = data[0];
      input->value = data[1];
      break;
    case EDIP_INPUT_TOUCH:
      /* Coordinates are bytes or words. The length decides, since some datasheets disagree with their displays. */
      input->action = (edip_touch_action)data[0];
      input->x = event->length == 3 ? data[1] : edip_word(data + 1);
      input->y = event->length == 3 ? data[2] : edip_word(data + 3);
      break;
    case EDIP_INPUT_OTHER:
      break;
  }
  return EDIP_OK;
}
