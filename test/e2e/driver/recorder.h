/* Stands in for the bus, so that a test sees the bytes of each command. CALL prints them, and then the status. */
#include <stdio.h>

#include "edip_commands.c"
#include "edip_text.c"

static edip state;
static edip *const d = &state;

#define CALL(call) printf("=%d\n", (int)(call))

void edip_write_byte(edip *display, uint8_t byte) {
  (void)display;
  printf("%02X ", byte);
}

void edip_write(edip *display, const void *bytes, size_t count) {
  for (size_t index = 0; index < count; index++) edip_write_byte(display, ((const uint8_t *)bytes)[index]);
}

edip_status edip_send(edip *display, const void *commands, size_t length) {
  edip_write(display, commands, length);
  return EDIP_OK;
}

void edip_begin_batch(edip *display) {
  (void)display;
}

edip_status edip_end_batch(edip *display) {
  (void)display;
  return EDIP_OK;
}
