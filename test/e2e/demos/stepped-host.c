/* Runs the demo's host on the test's virtual time. Each `get` that finds nothing hands over what was put, and waits. */
#include <stdio.h>
#include <stdlib.h>

#include "edip.h"

static uint8_t sent[512], image[1 << 20];
static unsigned sent_count, waiting;
static unsigned long now;

static void put(uint8_t byte) { sent[sent_count++] = byte; }

static int get(void) {
  unsigned byte;
  if (waiting == 0) {
    printf("line");
    for (unsigned i = 0; i < sent_count; i++) printf(" %u", sent[i]);
    printf("\n");
    fflush(stdout);
    sent_count = 0;
    if (scanf("%lu %u", &now, &waiting) != 2) exit(3);
  }
  if (waiting == 0 || scanf("%u", &byte) != 1) return -1;
  waiting--;
  return (int)byte;
}

/* It starts just before it wraps. */
static uint32_t milliseconds(void) { return (uint32_t)(now - 5000); }

int main(int argc, char **argv) {
  static edip display = {.put = put, .get = get, .milliseconds = milliseconds};
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  edip_event event;
  edip_status status;
  if (!file) return 2;
  display.baud = (uint32_t)atol(argv[2]);
  if ((status = edip_start(&display)) == EDIP_OK) status = edip_upload(&display, image, fread(image, 1, sizeof image, file));
  printf("status %d\n", status);
  while (status == EDIP_OK && edip_read(&display, &event) == EDIP_OK) {
    printf("event %d", event.letter);
    for (int i = 0; i < event.length; i++) printf(" %d", event.data[i]);
    printf("\n");
  }
  fclose(file);
  return 0;
}
