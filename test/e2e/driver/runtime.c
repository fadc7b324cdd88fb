/* Firmware that runs its arguments as steps, and prints each step's status and each event. */
#include <stdlib.h>
#include <string.h>

#include "harness.h"

static uint8_t image[1 << 20];
static uint32_t image_length;

static uint8_t read_image(const void *context, uint32_t offset) {
  if (context != image || offset >= image_length) abort();
  return image[offset];
}

static edip_status load(const char *name) {
  FILE *file = fopen(name, "rb");
  image_length = (uint32_t)fread(image, 1, sizeof image, file);
  fclose(file);
  return EDIP_OK;
}

static edip_status send_hex(edip *display, const char *hex) {
  static uint8_t bytes[4096];
  size_t count = 0;
  while (sscanf(hex + 2 * count, "%2hhx", bytes + count) == 1) count++;
  return edip_send(display, bytes, count);
}

static edip_status read_all(edip *display) {
  edip_event event;
  edip_status status;
  while ((status = edip_read(display, &event)) == EDIP_OK) {
    printf("event [%d", event.letter);
    for (int i = 0; i < event.length; i++) printf(",%d", event.data[i]);
    printf("]\n");
  }
  return status;
}

static edip_status poll_all(edip *display) {
  edip_input in;
  edip_status status;
  while ((status = edip_poll(display, &in)) == EDIP_OK)
    printf("input [%d,%d,%d,%d,%d,%d,%d,%d]\n", in.kind, in.raw->letter, in.code, in.number, in.value, in.action, in.x,
           in.y);
  return status;
}

#define IS(name) (strncmp(step, name, strlen(name)) == 0)

static edip_status run(edip *display, const char *step) {
  const char *argument = strchr(step, '=') ? strchr(step, '=') + 1 : "";
  if (IS("start")) return edip_start(display);
  if (IS("send=")) return send_hex(display, argument);
  if (IS("end")) return edip_end_batch(display);
  if (IS("read")) return read_all(display);
  if (IS("poll")) return poll_all(display);
  if (IS("load=")) return load(argument);
  if (IS("verify")) return edip_verify(display, image, image_length);
  if (IS("upload-from")) return edip_upload_from(display, read_image, image, image_length);
  if (IS("upload")) return edip_upload(display, image, image_length);
  if (IS("begin")) edip_begin_batch(display);
  if (IS("wait=")) test_wait((uint32_t)atol(argument));
  if (IS("address=")) display->i2c_address = (uint8_t)atoi(argument);
  return EDIP_OK;
}

int main(int argc, char **argv) {
  edip *display = test_display();
  for (int i = 1; i < argc; i++) {
    edip_status status = run(display, argv[i]);
    printf("status %d %s\n", status, argv[i]);
  }
  return 0;
}
