/* Stores an image on the display, and verifies it. An image is a preamble, then records of the form
   ESC B A 1 step ESC & region address length W data, and then a restart.
   Offsets have 32 bits, since an image may be larger than a 16-bit size_t can count. */
#include "edip_internal.h"

#if EDIP_SMALL_PROTOCOL

enum { TRIES = 10, RECORD_TRIES = 30, UPLOADS = 3 };
enum { REGION_AT = 7, EEPROM_HEADER_BYTES = 13, DATA_FLASH_HEADER_BYTES = 15 };

#define RESTART_MS 1000u /* A guess. */

typedef struct {
  edip_reader read;
  const void *context;
  uint32_t length;
  /* What `scan` finds. */
  uint16_t checksum;
  uint32_t restart_at;
} image_source;

/* Past the image's end it gives 0, and leaves the user's callback alone. */
static uint8_t byte_at(const image_source *image, uint32_t at) {
  return at < image->length ? image->read(image->context, at) : 0;
}

/* A number of `count` bytes, with the lowest byte first. */
static uint32_t number_at(const image_source *image, uint32_t at, uint8_t count) {
  uint32_t number = 0;
  while (count-- > 0) number = number << 8 | byte_at(image, at + count);
  return number;
}

static int is_record(const image_source *image, uint32_t at) {
  return number_at(image, at, 4) == 0x0141421bul; /* ESC B A 1 */
}

static int is_eeprom(const image_source *image, uint32_t record) { return byte_at(image, record + REGION_AT) == 'E'; }

/* The end of the preamble, the record or the restart that begins at `at`. */
static uint32_t end_of_part(const image_source *image, uint32_t at) {
  if (is_record(image, at))
    return is_eeprom(image, at) ? at + EEPROM_HEADER_BYTES + number_at(image, at + 10, 2)
                                : at + DATA_FLASH_HEADER_BYTES + number_at(image, at + 11, 3);
  while (at < image->length && !is_record(image, at)) at++;
  return at;
}

/* Finds the checksum, which opens a .DF's memory and closes an .EEP's, and where the restart begins.
   Returns 0 if the image is not whole. */
static int scan(image_source *image) {
  uint32_t first = end_of_part(image, 0), at = first;
  uint8_t last_two[2] = {0, 0};
  while (is_record(image, at)) {
    uint32_t end = end_of_part(image, at);
    /* An .EEP's last record may hold only one byte of the checksum. */
    last_two[0] = end - at > EEPROM_HEADER_BYTES + 1 ? byte_at(image, end - 2) : last_two[1];
    last_two[1] = byte_at(image, end - 1);
    at = end;
  }
  image->checksum =
      is_eeprom(image, first) ? edip_word(last_two) : (uint16_t)number_at(image, first + DATA_FLASH_HEADER_BYTES, 2);
  image->restart_at = at;
  return at != first && at < image->length && byte_at(image, image->length - 1) == 'J';
}

/* Sends the bytes from `start` to `end`. After a packet with no answer, zeros finish that part whether or not the
   display took the packet, and then the part starts anew. */
static edip_status send_part(edip *display, const image_source *image, uint32_t start, uint32_t end) {
  uint8_t *packet = display->received; /* It is free, since an upload drops all events. */
  for (uint8_t tries = 0; tries < RECORD_TRIES; tries++) {
    uint8_t spoiled = 0, silent = 0;
    for (uint32_t at = start; at < end;) {
      uint8_t count = edip_packet_limit(display);
      edip_status status;
      if (end - at < count) count = (uint8_t)(end - at);
      for (uint8_t i = 0; i < count; i++) packet[i] = spoiled ? 0 : byte_at(image, at + i);
      status = edip_send_packet(display, packet, count);
      if (status == EDIP_OK) {
        at += count;
        silent = 0;
      } else if (status == EDIP_NO_ANSWER && silent++ < TRIES) spoiled = 1;
      else return status;
    }
    if (!spoiled) return EDIP_OK;
  }
  return EDIP_NO_ANSWER;
}

static edip_status restart(edip *display, const image_source *image) {
  edip_status status = send_part(display, image, image->restart_at, image->length);
  edip_let_pass(display, RESTART_MS);
  return status == EDIP_OK ? edip_start(display) : status;
}

/* Asks for the display's checksums with ESC S I. */
static edip_status compare(edip *display, const image_source *image) {
  const uint8_t request[] = {EDIP_ESC, 'S', 'I'};
  const edip_event *info = &display->event;
  for (uint8_t tries = 0; tries < TRIES; tries++) {
    uint32_t start = display->milliseconds();
    edip_status status = edip_send_packet(display, request, sizeof request);
    if (status != EDIP_OK && status != EDIP_NO_ANSWER) return status;
    /* The display reads its whole memory for this, and how long that takes is not known. */
    while (display->milliseconds() - start < 5000 + image->length / 100) {
      status = edip_next_event(display);
      if (status == EDIP_NO_EVENT) edip_let_pass(display, 20);
      else if (status != EDIP_OK) return status;
      else if (info->letter == 'I' && info->length >= 18) {
        uint16_t computed = edip_word(info->data + 14), stored = edip_word(info->data + 16);
        return computed == image->checksum && stored == image->checksum ? EDIP_OK : EDIP_DIFFERS;
      }
    }
  }
  return EDIP_NO_ANSWER;
}

/* Scans the image, and sends the commands that still wait in a batch. */
static edip_status prepare(edip *display, image_source *image) {
  if (!image->read || !display->milliseconds) return EDIP_BAD_ARGUMENT;
  return scan(image) ? edip_flush(display) : EDIP_BAD_IMAGE;
}

edip_status edip_verify_from(edip *display, edip_reader read, const void *context, uint32_t length) {
  image_source image = {read, context, length, 0, 0};
  edip_status status = prepare(display, &image);
  return status == EDIP_OK ? compare(display, &image) : status;
}

edip_status edip_upload_from(edip *display, edip_reader read, const void *context, uint32_t length) {
  image_source image = {read, context, length, 0, 0};
  edip_status status = prepare(display, &image);
  if (status != EDIP_OK) return status;
  display->received_count = display->received_read = 0;
  for (uint8_t uploads = 0; uploads < UPLOADS; uploads++) {
    for (uint32_t at = 0, end; at < image.restart_at; at = end) {
      end = end_of_part(&image, at);
      if ((status = send_part(display, &image, at, end)) != EDIP_OK) return status;
    }
    if ((status = restart(display, &image)) != EDIP_OK) return status;
    status = compare(display, &image);
    display->received_count = display->received_read = 0;
    if (status != EDIP_DIFFERS) break;
  }
  /* Asking has stopped the new program's automatic macros. */
  return status == EDIP_OK ? restart(display, &image) : status;
}

#else

/* The KIT240 cannot report a checksum, so there would be no telling whether an upload has worked. */
edip_status edip_verify_from(edip *display, edip_reader read, const void *context, uint32_t length) {
  (void)display, (void)read, (void)context, (void)length;
  return EDIP_UNSUPPORTED;
}

edip_status edip_upload_from(edip *display, edip_reader read, const void *context, uint32_t length) {
  return edip_verify_from(display, read, context, length);
}

#endif

static uint8_t read_memory(const void *image, uint32_t offset) { return ((const uint8_t *)image)[offset]; }

static uint8_t read_progmem(const void *image, uint32_t offset) {
  return EDIP_PROGMEM_BYTE((const uint8_t *)image + offset);
}

edip_status edip_verify(edip *display, const uint8_t *image, size_t length) {
  return edip_verify_from(display, read_memory, image, (uint32_t)length);
}

edip_status edip_upload(edip *display, const uint8_t *image, size_t length) {
  return edip_upload_from(display, read_memory, image, (uint32_t)length);
}

edip_status edip_verify_progmem(edip *display, const uint8_t *image, size_t length) {
  return edip_verify_from(display, read_progmem, image, (uint32_t)length);
}

edip_status edip_upload_progmem(edip *display, const uint8_t *image, size_t length) {
  return edip_upload_from(display, read_progmem, image, (uint32_t)length);
}
