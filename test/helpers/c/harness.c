/* The callbacks of each bus, on virtual time. Each prints a line "@operation microseconds bytes...", and those that
   need something from the display read a line in reply. */
#include "harness.h"

#include <stdlib.h>
#include <string.h>

static edip display;
static unsigned long long now;
static unsigned long baud, waiting, silent_reads;
static int stuck_at; /* The byte that every read gives if there is no display, or -1. */

static void tell(const char *operation, int first, const uint8_t *rest, unsigned count) {
  printf("@%s %llu %d", operation, now, first);
  for (unsigned i = 0; i < count; i++) printf(" %d", rest[i]);
  printf("\n");
}

static int reply(void) {
  int number;
  fflush(stdout);
  if (scanf("%d", &number) != 1) exit(3);
  return number;
}

static int ask(const char *operation, int argument) {
  tell(operation, argument, NULL, 0);
  return reply();
}

static void clock_bits(unsigned bits) { now += bits * 1000000ull / baud; }

static void put(uint8_t byte) {
  clock_bits(10);
  silent_reads = 0;
  tell("put", byte, NULL, 0);
}

static int get(void) {
  if (stuck_at >= 0) return now += 1000, stuck_at;
  if (waiting == 0) waiting = (unsigned long)ask("get", 0);
  if (waiting > 0) return waiting--, reply();
  now += silent_reads++ < 20 ? 10000 : 50000; /* Larger steps make a long timeout quick to test. */
  return -1;
}

static int i2c_write(uint8_t address, const uint8_t *data, uint8_t count) {
  clock_bits(9u * (count + 1u));
  tell("i2cWrite", address, data, count);
  return reply();
}

static int i2c_read(uint8_t address, uint8_t *data, uint8_t count) {
  int failed;
  if (stuck_at >= 0) return memset(data, stuck_at, count), 0;
  tell("i2cRead", address, &count, 1);
  clock_bits(9u * (count + 1u));
  failed = reply();
  for (unsigned i = 0; !failed && i < count; i++) data[i] = (uint8_t)reply();
  return failed;
}

/* To save time, the bytes of a packet do not wait for the display's side. They get an ACK, which must be ignored. */
static uint8_t spi_transfer(uint8_t byte) {
  static unsigned position, length;
  int is_in_packet = position > 0 || byte == 0x11 || byte == 0x12;
  if (stuck_at >= 0) return (uint8_t)stuck_at;
  if (position == 1) length = byte;
  if (is_in_packet && ++position == length + 3) position = 0;
  tell(is_in_packet ? "spiWrite" : "spiRead", byte, NULL, 0);
  clock_bits(8);
  return is_in_packet ? 0x06 : (uint8_t)reply();
}

static int sbuf_is_low(void) { return ask("sbuf", 0); }

static int clear_to_send(void) {
  if (ask("cts", 0)) return 1;
  now += 100000;
  return 0;
}

static void delay_microseconds(uint16_t count) { now += count; }

/* It starts just before it wraps. */
static uint32_t milliseconds(void) { return (uint32_t)((now += 20) / 1000 - 5000); }

void test_wait(uint32_t count) {
  now += count * 1000ull;
  tell("wait", 0, NULL, 0);
}

static int is_wired(const char *name) { return strstr(getenv("EDIP_WIRING"), name) != NULL; }

edip *test_display(void) {
  display.baud = (uint32_t)(baud = strtoul(getenv("EDIP_BAUD"), NULL, 10));
  stuck_at = atoi(getenv("EDIP_STUCK_AT"));
  display.milliseconds = milliseconds;
  if (is_wired("uart")) display.put = put, display.get = get;
  if (is_wired("i2c")) display.i2c_write = i2c_write, display.i2c_read = i2c_read;
  if (is_wired("spi")) display.spi_transfer = spi_transfer;
  if (is_wired("delay")) display.delay_microseconds = delay_microseconds;
  if (is_wired("sbuf")) display.sbuf_is_low = sbuf_is_low;
  if (is_wired("cts")) display.clear_to_send = clear_to_send;
  return &display;
}
