/* The driver for an ELECTRONIC ASSEMBLY display, in C99 and with no heap. This is the only header that your firmware
   includes. edipc writes this folder, so do not edit it. MIT licence, by the edipc authors.

   Every call blocks until it is done or has timed out. Do not call the driver from an interrupt.
   It is tested against edipc's virtual display, and has not been run on a physical one. */
#ifndef EDIP_H
#define EDIP_H

#include <stddef.h>
#include <stdint.h>

#include "edip_config.h"

/* Commands are gathered in a buffer of this size, which is part of the struct edip. To change the size, pass
   -DEDIP_BATCH_BYTES=n to the compiler for all files that include this header, the driver's own too. */
#ifndef EDIP_BATCH_BYTES
#define EDIP_BATCH_BYTES 64
#endif
#if EDIP_BATCH_BYTES < 1 || EDIP_BATCH_BYTES > 255
#error "EDIP_BATCH_BYTES must be from 1 to 255, since a packet holds no more."
#endif

/* Keeps a constant array in program memory on AVR. Other processors do that with every constant array. */
#ifdef __AVR__
#include <avr/pgmspace.h>
#define EDIP_PROGMEM PROGMEM
#else
#define EDIP_PROGMEM
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  EDIP_OK = 0,
  EDIP_NO_EVENT = 1,
  EDIP_NO_ANSWER = 2,    /* The display may or may not have taken the last packet. */
  EDIP_REFUSED = 3,      /* The line is noisy, or the display's buffer stays full. */
  EDIP_BAD_IMAGE = 4,    /* The bytes are not a whole image from edipc build. */
  EDIP_DIFFERS = 5,      /* The display does not hold the image. */
  EDIP_BAD_TEXT = 6,     /* A text is not UTF-8, or has a character with no code. Nothing was sent. */
  EDIP_BAD_ARGUMENT = 7, /* An argument is out of range, or the struct edip is filled in wrongly. Nothing was sent. */
  EDIP_UNSUPPORTED = 8   /* This display cannot do that. */
} edip_status;

/* An event as the display sends it: ESC, a letter, a length and data. With letter 0, it is one byte that came on its
   own: from #SB, or from a KIT240, which sends only such bytes. */
typedef struct {
  uint8_t letter, length, data[255];
} edip_event;

/* One display. Fill in `milliseconds` and the callbacks of one bus, and leave the rest zero. */
typedef struct {
  /* For a UART. */
  void (*put)(uint8_t byte);
  int (*get)(void); /* The next byte, or -1 at once if there is none. */

  /* For every bus: a clock, which may wrap around. */
  uint32_t (*milliseconds)(void);

  /* For a UART: the baud rate. For SPI: the clock in Hz, at most 3 MHz. For I2C: the clock, at most 100 kHz. */
  uint32_t baud;

  /* The driver's own. */
  uint8_t packet_bytes;
  uint8_t received[255], received_count, received_read;
  edip_event event;
  uint16_t event_bytes;

  /* For I2C. Each call is one transfer from START to STOP, of at most 32 bytes. It returns 0 if it succeeded. */
  int (*i2c_write)(uint8_t address, const uint8_t *data, uint8_t count);
  int (*i2c_read)(uint8_t address, uint8_t *data, uint8_t count);
  /* The 7-bit address, which is half of the datasheet's. 0 means 0x6F, the datasheet's $DE, with all pins open. */
  uint8_t i2c_address;

  /* For SPI: pulls SS low, exchanges one byte, and lets SS go high. With all pins open, use mode 3 and LSB first. */
  uint8_t (*spi_transfer)(uint8_t byte);

  /* Optional, for I2C and SPI: waits at least that long. Without it, each pause takes up to 2 ms. */
  void (*delay_microseconds)(uint16_t count);

  /* Optional: whether the SBUF pin is low. With it, the driver leaves the bus alone while there are no events. */
  int (*sbuf_is_low)(void);

  /* For the KIT240: whether its RTS line allows another byte. Leave it out only if your UART obeys CTS by itself. */
  int (*clear_to_send)(void);

  /* The driver's own. */
  uint8_t batch[EDIP_BATCH_BYTES], batch_count, batch_depth, batch_status;
  uint8_t macro_page, saved_macro_page, was_empty;
  uint8_t string_code;
#if EDIP_HOSTED
  struct {
    uint32_t asked_at;
    uint8_t awaited, value, levels, bit_macros[16], gathered[5], gathered_count, is_asking, ignores_inputs;
  } hosted;
#endif
} edip;

/* Waits for the display, and asks how large a packet may be. Call it first, and again after the display was
   reset: the driver then forgets what it knew of the display's state. */
edip_status edip_start(edip *display);

/* Sends commands that you have as bytes. Like each function in edip_commands.h, it stops at a packet that gets no
   answer, since sending that packet again might run it twice. */
edip_status edip_send(edip *display, const void *commands, size_t length);

/* The commands between these two calls share packets, which is faster than a packet for each. A packet goes out
   whenever it is full, and before the driver reads. Once a packet has failed, the rest of the batch is dropped, and
   edip_end_batch returns that failure. Batches may be nested. */
void edip_begin_batch(edip *display);
edip_status edip_end_batch(edip *display);

/* ---- Texts ---- */

/* Copies a text so that the display draws its |, \ and blink marks as they are. Use it for a text that comes from
   outside. The eDIP240 and the KIT240 cannot draw their markup characters, so there such a text gives EDIP_BAD_TEXT.
   If `size` is too small, the result is EDIP_BAD_ARGUMENT. After either failure, `escaped` is empty. */
edip_status edip_escape_text(char *escaped, size_t size, const char *text);

/* Tells the driver that a macro has chosen this page, and sends nothing. The page matters only if CodeTable: "auto"
   gave each page its own codes. */
void edip_assume_page(edip *display, uint8_t page);

/* ---- Events ---- */

typedef enum {
  EDIP_INPUT_OTHER,      /* Any other answer: see `raw`. */
  EDIP_INPUT_KEY,        /* `code` of a touch key or a switch. On the KIT240, every byte that it sends. */
  EDIP_INPUT_BAR,        /* `number` and `value` of a bar. */
  EDIP_INPUT_INSTRUMENT, /* `number` and `value` of an instrument. */
  EDIP_INPUT_TOUCH,      /* `action`, `x` and `y` in a free touch area. */
  EDIP_INPUT_MENU,       /* `code` of a menu item. */
  EDIP_INPUT_PORT,       /* `value` has the eight inputs. */
  EDIP_INPUT_MATRIX_KEY  /* `code` is the number of a key on a matrix keypad. */
} edip_input_kind;

typedef enum { EDIP_TOUCH_UP, EDIP_TOUCH_DOWN, EDIP_TOUCH_DRAG } edip_touch_action;

/* A decoded event. The fields that its kind does not name are zero. */
typedef struct {
  edip_input_kind kind;
  uint8_t code, number, value;
  edip_touch_action action;
  uint16_t x, y;
  const edip_event *raw; /* Valid until the next call that reads from the display. */
} edip_input;

/* Gives EDIP_OK and the next event, or EDIP_NO_EVENT. Hard copies are not decoded. */
edip_status edip_poll(edip *display, edip_input *input);

/* Like edip_poll, but gives a copy of the raw event, which takes 257 bytes. */
edip_status edip_read(edip *display, edip_event *event);

/* ---- Images ---- */

/* Whether the display's checksum is that of an array from edipc build --format c.
   It drops waiting events, and like any command it stops automatic macros. */
edip_status edip_verify(edip *display, const uint8_t *image, size_t length);

/* Stores and verifies such an array, and leaves the display as after power-on. */
edip_status edip_upload(edip *display, const uint8_t *image, size_t length);

/* The same for an array that is declared with EDIP_PROGMEM. On AVR it must lie in the first 64 kB. */
edip_status edip_verify_progmem(edip *display, const uint8_t *image, size_t length);
edip_status edip_upload_progmem(edip *display, const uint8_t *image, size_t length);

/* The same for an image of any size in any place, such as a memory card or far program memory. `read` returns the byte
   at `offset`, and gets your `context`. The driver may ask for a byte more than once. */
typedef uint8_t (*edip_reader)(const void *context, uint32_t offset);
edip_status edip_verify_from(edip *display, edip_reader read, const void *context, uint32_t length);
edip_status edip_upload_from(edip *display, edip_reader read, const void *context, uint32_t length);

#ifdef __cplusplus
}
#endif

#include "edip_commands.h"

#endif
