/* The way to the display and back, from the bottom up: the buses, the packets, and batches of commands. */
#include <string.h>

#include "edip_internal.h"

#define FULL_BUFFER_MS 30000u /* A macro can wait 25.5 s, and the display takes nothing in meanwhile. */

#if EDIP_SMALL_PROTOCOL

enum { ACK = 0x06, DC1 = 0x11, DC2 = 0x12, NAK = 0x15 };
enum { TRIES = 10 };
enum { SMALLEST_PACKET = 64, LARGEST_FRAME = 258, FRAME_OVERHEAD = 3 };
enum { I2C_DEFAULT_ADDRESS = 0xde >> 1, I2C_TRANSFER_BYTES = 32 }; /* Arduino's Wire library sends no more at once. */
enum { SPI_DUMMY = 0xff };

#define PACKET_TIMEOUT_MS 2000u /* After this, a display drops half a packet. */
#define NONSTOP_HZ 100000ul     /* Up to this clock, every display takes bytes with no pause between them. */
#define FAST_CLOCK_PAUSE_US 100u
#define READ_PAUSE_US 6u

/* ---- The buses ---- */

/* On I2C and SPI the host supplies the clock, so a read gives a byte even if the display has nothing to say. */
static int is_clocked(const edip *display) { return display->i2c_write || display->spi_transfer; }

static int has_one_bus(const edip *display) {
  if (display->spi_transfer) return !display->i2c_write && !display->put;
  /* A faster I2C clock needs pauses inside a transfer, and they are so long that it would gain nothing. */
  if (display->i2c_write) return display->i2c_read && !display->put && display->baud <= NONSTOP_HZ;
  return display->put && display->get;
}

void edip_let_pass(edip *display, uint16_t milliseconds) {
  uint32_t start = display->milliseconds();
  while (display->milliseconds() - start < milliseconds)
    if (display->get) display->get();
}

static void short_pause(edip *display, uint16_t microseconds) {
  if (display->delay_microseconds) display->delay_microseconds(microseconds);
  else edip_let_pass(display, 2); /* The first tick may come at once. */
}

static uint8_t i2c_address(const edip *display) {
  return display->i2c_address ? display->i2c_address : (uint8_t)I2C_DEFAULT_ADDRESS;
}

/* A clock of 0 is unknown, and counts as fast. */
static uint8_t spi_exchange(edip *display, uint8_t byte) {
  if (display->baud == 0 || display->baud > NONSTOP_HZ) short_pause(display, FAST_CLOCK_PAUSE_US);
  return display->spi_transfer(byte);
}

/* The next byte from the display, or -1. On I2C each byte is a transfer of its own, so that there can be a pause. */
static int read_byte(edip *display) {
  uint8_t byte;
  if (!is_clocked(display)) return display->get();
  short_pause(display, READ_PAUSE_US);
  if (display->spi_transfer) return spi_exchange(display, SPI_DUMMY);
  return display->i2c_read(i2c_address(display), &byte, 1) == 0 ? byte : -1;
}

static int read_within(edip *display, uint16_t milliseconds) {
  uint32_t start = display->milliseconds();
  int byte;
  while ((byte = read_byte(display)) < 0 && display->milliseconds() - start < milliseconds) continue;
  return byte;
}

/* Drops the rest of an earlier answer, in which any byte could look like an ACK. A faulty line never runs dry, so
   there is a limit. */
static void drop_answer(edip *display) {
  for (int count = 0; count <= LARGEST_FRAME && read_byte(display) >= 0; count++) continue;
}

/* ---- Packets ---- */

/* Returns 0 if the packet is known not to have arrived whole. */
static int write_packet(edip *display, uint8_t start, const uint8_t *data, uint8_t length) {
  uint8_t transfer[I2C_TRANSFER_BYTES], sum = 0;
  int count = length + FRAME_OVERHEAD;
  for (int at = 0; at < count; at++) {
    uint8_t byte = sum;
    if (at == 0) byte = start;
    else if (at == 1) byte = length;
    else if (at < count - 1) byte = data[at - 2];
    sum = (uint8_t)(sum + byte);
    if (display->i2c_write) transfer[at] = byte;
    else if (display->spi_transfer) spi_exchange(display, byte);
    else display->put(byte);
  }
  return !display->i2c_write || display->i2c_write(i2c_address(display), transfer, (uint8_t)count) == 0;
}

/* The display's answer to a packet. Anything but ACK and NAK means that there was none. */
static int read_acknowledgement(edip *display) {
  /* `put` may only have queued the packet, which then needs up to a second on the line. */
  if (!is_clocked(display)) return read_within(display, PACKET_TIMEOUT_MS + 1200);
  /* The answer is due after 6 microseconds. Ask only a few times, since a display that is still waiting for the
     packet's end takes SPI's dummy bytes as data. */
  for (int tries = 0; tries < 5; tries++) {
    int answer = read_byte(display);
    if (answer == ACK || answer == NAK) return answer;
    edip_let_pass(display, 3);
  }
  return -1;
}

/* Sends one packet once. After a failure, it waits until the display is ready for a new one. */
static edip_status offer(edip *display, uint8_t start, const uint8_t *data, uint8_t length) {
  int answer = -1;
  if (!is_clocked(display)) drop_answer(display);
  if (write_packet(display, start, data, length)) answer = read_acknowledgement(display);
  if (answer == ACK) return EDIP_OK;
  if (answer == NAK) {
    edip_let_pass(display, 20);
    return EDIP_REFUSED;
  }
  /* A silent UART has waited out the timeout already. */
  edip_let_pass(display, answer < 0 && !is_clocked(display) ? 20 : PACKET_TIMEOUT_MS);
  drop_answer(display);
  return EDIP_NO_ANSWER;
}

/* Reads the packet after an ACK into display->received, and gives its length, or -1. */
static int read_packet(edip *display, uint8_t start) {
  int length = read_within(display, 200) == start ? read_within(display, 200) : -1;
  uint8_t sum = (uint8_t)(start + length);
  for (int at = 0; at <= length; at++) {
    int byte = read_within(display, 200);
    if (byte < 0) break;
    if (at == length && byte == sum) return length;
    if (at < length) display->received[at] = (uint8_t)byte;
    sum = (uint8_t)(sum + byte);
  }
  /* The rest of the packet may still be on its way. */
  if (is_clocked(display)) drop_answer(display);
  else for (int count = 0; count < LARGEST_FRAME && read_within(display, 50) >= 0; count++) continue;
  return -1;
}

/* Sends a request of one letter, and gives the length of the answer in display->received, or -1. */
static int ask(edip *display, uint8_t letter, uint8_t start) {
  for (int tries = 0; tries < TRIES; tries++) {
    int length;
    edip_status status = offer(display, DC2, &letter, 1);
    if (status == EDIP_OK && (length = read_packet(display, start)) >= 0) return length;
    /* Have the last packet repeated. With no ACK, that may be the answer to the request before this one, which would
       give its events twice. So it is safe only if that answer was empty. */
    if (status == EDIP_OK || (status == EDIP_NO_ANSWER && display->was_empty)) letter = 'R';
  }
  return -1;
}

static edip_status find_display(edip *display) {
  uint32_t in_one_second = display->baud / 10; /* The display's timeout covers the whole packet. */
  if (ask(display, 'I', DC2) < 0) return EDIP_NO_ANSWER;
  /* Early firmware of the eDIP240 does not know this request. */
  display->packet_bytes = ask(display, 'P', DC2) == 3 ? display->received[0] : 0;
  if (display->packet_bytes == 0) display->packet_bytes = SMALLEST_PACKET;
  if (in_one_second > 0 && display->packet_bytes > in_one_second) display->packet_bytes = (uint8_t)in_one_second;
  return EDIP_OK;
}

uint8_t edip_packet_limit(const edip *display) {
  uint8_t most = display->packet_bytes ? display->packet_bytes : (uint8_t)SMALLEST_PACKET;
  uint8_t in_one_transfer = I2C_TRANSFER_BYTES - (int)FRAME_OVERHEAD;
  return display->i2c_write && most > in_one_transfer ? in_one_transfer : most;
}

/* A NAK says that the packet was not taken, so that packet is safe to repeat. */
static edip_status deliver(edip *display, const uint8_t *data, uint8_t length) {
  uint32_t start = display->milliseconds();
  edip_status status;
  while ((status = offer(display, DC1, data, length)) == EDIP_REFUSED)
    if (display->milliseconds() - start > FULL_BUFFER_MS) break;
  return status;
}

/* Fills display->received, and gives the number of bytes, or -1. */
static int receive(edip *display) {
  int length;
  /* After an answer with events, ask once more whatever SBUF says, so that the last answer is an empty one. */
  if (display->received_count == 0 && display->sbuf_is_low && !display->sbuf_is_low()) return 0;
  length = ask(display, 'S', DC1);
  display->was_empty = length == 0;
  return length;
}

#else

/* ---- The KIT240's plain protocol: a UART with RTS/CTS, no packets, and no acknowledgements ---- */

static int has_one_bus(const edip *display) { return display->put && display->get; }

void edip_let_pass(edip *display, uint16_t milliseconds) {
  uint32_t start = display->milliseconds();
  while (display->milliseconds() - start < milliseconds) continue;
}

static int becomes_ready(edip *display) {
  uint32_t start = display->milliseconds();
  while (display->clear_to_send && !display->clear_to_send())
    if (display->milliseconds() - start > FULL_BUFFER_MS) return 0;
  return 1;
}

static edip_status find_display(edip *display) { return becomes_ready(display) ? EDIP_OK : EDIP_NO_ANSWER; }

uint8_t edip_packet_limit(const edip *display) {
  (void)display;
  return 255;
}

/* The KIT240's buffer holds only 22 bytes, so the handshake is checked before each one. */
static edip_status deliver(edip *display, const uint8_t *data, uint8_t length) {
  for (uint8_t at = 0; at < length; at++) {
    if (!becomes_ready(display)) return EDIP_REFUSED;
    display->put(data[at]);
  }
  return EDIP_OK;
}

static int receive(edip *display) {
  int byte = display->get();
  display->received[0] = (uint8_t)byte;
  return byte >= 0;
}

#endif

/* ---- For both protocols ---- */

static int is_set_up(const edip *display) { return display->milliseconds && has_one_bus(display); }

edip_status edip_start(edip *display) {
  edip_status status;
  if (!is_set_up(display)) return EDIP_BAD_ARGUMENT;
  display->received_count = display->received_read = 0;
  display->event_bytes = 0;
  /* The fields from here to the struct's end follow the display's state, and zero is the state after a reset. */
  memset((uint8_t *)display + offsetof(edip, macro_page), 0, sizeof *display - offsetof(edip, macro_page));
  status = find_display(display);
#if EDIP_HOSTED
  if (status == EDIP_OK) status = edip_hosted_start(display);
#endif
  return status;
}

edip_status edip_send_packet(edip *display, const uint8_t *data, uint8_t length) {
  return is_set_up(display) ? deliver(display, data, length) : EDIP_BAD_ARGUMENT;
}

edip_status edip_fetch(edip *display) {
  edip_status status = is_set_up(display) ? edip_flush(display) : EDIP_BAD_ARGUMENT;
  int length;
  if (status != EDIP_OK) return status;
  if ((length = receive(display)) < 0) return EDIP_NO_ANSWER;
  display->received_count = (uint8_t)length;
  display->received_read = 0;
  return length > 0 ? EDIP_OK : EDIP_NO_EVENT;
}

/* ---- Batches ---- */

edip_status edip_flush(edip *display) {
  if (display->batch_count > 0 && display->batch_status == EDIP_OK)
    display->batch_status = (uint8_t)edip_send_packet(display, display->batch, display->batch_count);
  display->batch_count = 0;
  return (edip_status)display->batch_status;
}

void edip_begin_batch(edip *display) { display->batch_depth++; }

edip_status edip_end_batch(edip *display) {
  edip_status status;
  if (display->batch_depth > 0) display->batch_depth--;
  if (display->batch_depth > 0) return (edip_status)display->batch_status;
  status = edip_flush(display);
  display->batch_status = EDIP_OK;
  return status;
}

void edip_write_byte(edip *display, uint8_t byte) {
  display->batch[display->batch_count++] = byte;
  if (display->batch_count == EDIP_BATCH_BYTES || display->batch_count >= edip_packet_limit(display))
    edip_flush(display);
}

void edip_write(edip *display, const void *bytes, size_t count) {
  for (size_t at = 0; at < count; at++) edip_write_byte(display, ((const uint8_t *)bytes)[at]);
}

void edip_write_progmem(edip *display, const uint8_t *bytes, size_t count) {
  for (size_t at = 0; at < count; at++) edip_write_byte(display, EDIP_PROGMEM_BYTE(bytes + at));
}

edip_status edip_send(edip *display, const void *commands, size_t length) {
  const uint8_t *next = (const uint8_t *)commands;
  if (display->batch_depth > 0) {
    edip_write(display, commands, length);
    return (edip_status)display->batch_status;
  }
  /* Straight from the caller's memory, since a packet may be larger than the batch's buffer. */
  while (length > 0) {
    uint8_t most = edip_packet_limit(display), count = length < most ? (uint8_t)length : most;
    edip_status status = edip_send_packet(display, next, count);
    if (status != EDIP_OK) return status;
    next += count;
    length -= count;
  }
  return EDIP_OK;
}
