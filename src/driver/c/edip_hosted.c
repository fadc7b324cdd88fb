/* The player of a driver that was built with --hosted. The display stores nothing. The player sends the macros and
   pictures in edip_macros.c when they are needed, and runs a macro when the display reports its event.

   Some answers look like events, but must not run a macro: the item that #NS sends, or on a KIT240 any byte at all.
   So the player first has the display send a marker, which says what the next answer is. The marker comes back in
   order with the real events, and the firmware never sees it. */
#include "edip_hosted.h"

#if EDIP_HOSTED

#include <string.h>

enum { ANY_NUMBER = -1 };

/* A marker has one of these meanings, and a value. */
enum {
  MARK_NOTHING,
  MARK_FOR_FIRMWARE,  /* The value, plus 1, counts the answers that the firmware gets as they are. */
  MARK_MENU_CHOICE,   /* The answer is a menu's item. The value is the first item's macro. */
  MARK_LEVELS,        /* The answer has the inputs. Remember them, and run nothing. */
  MARK_LEVELS_IF_NEW, /* KIT240: the same, but run the port macro if they have changed. */
  MARK_LEVELS_AND_RUN /* KIT240: the same, but run the port macro in any case. */
};

/* ---- The stored macros and pictures ---- */

static const edip_stored *find(uint8_t kind, int number) {
  const edip_stored *item;
  for (item = edip_stored_items; EDIP_PROGMEM_BYTE(&item->kind) != 0; item++)
    if (EDIP_PROGMEM_BYTE(&item->kind) == kind && (number == ANY_NUMBER || EDIP_PROGMEM_BYTE(&item->number) == number))
      return item;
  return NULL;
}

static const uint8_t *bytes_of(const edip_stored *item) { return (const uint8_t *)EDIP_PROGMEM_POINTER(&item->bytes); }

/* Writes ESC, the letters, and the first `count` of the two operands. */
static void write_command(edip *display, char first, char second, uint8_t count, uint8_t a, uint8_t b) {
  edip_write_byte(display, EDIP_ESC);
  edip_write_byte(display, (uint8_t)first);
  edip_write_byte(display, (uint8_t)second);
  if (count > 0) edip_write_byte(display, a);
  if (count > 1) edip_write_byte(display, b);
}

static void act(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c);

/* Returns 0 if there is no such macro. edipc has checked that calls nest at most 7 levels deep. */
static int play(edip *display, uint8_t kind, uint8_t number) {
  const edip_stored *macro = find(kind, number);
  const uint8_t *step, *end;
  if (!macro) return 0;
  step = bytes_of(macro);
  end = step + EDIP_PROGMEM_WORD(&macro->length);
  while (step < end) {
    uint8_t count = EDIP_PROGMEM_BYTE(step);
    if (count > 0) {
      edip_write_progmem(display, step + 1, count);
      step += 1 + count;
    } else {
      act(display, EDIP_PROGMEM_BYTE(step + 1), EDIP_PROGMEM_BYTE(step + 2), EDIP_PROGMEM_BYTE(step + 3),
          EDIP_PROGMEM_BYTE(step + 4));
      step += 5;
    }
  }
  return 1;
}

static void draw_picture(edip *display, uint8_t x, uint8_t y, uint8_t number) {
  const edip_stored *picture = find(EDIP_DO_PICTURE, number);
  if (!picture) return;
  write_command(display, 'U', 'L', 2, x, y);
  edip_write_progmem(display, bytes_of(picture), EDIP_PROGMEM_WORD(&picture->length));
}

/* #NM runs the macro of the chosen item. Item 0 means that none was chosen. */
static void play_choice(edip *display, uint8_t kind, uint8_t item) {
  if (item > 0) play(display, kind, (uint8_t)(display->hosted.value + item - 1));
}

static void take_marker(edip *display, uint8_t meaning, uint8_t value) {
  display->hosted.awaited = meaning;
  display->hosted.value = value;
}

/* Whether a marker has announced this answer as one for the firmware. */
static int is_for_firmware(edip *display) {
  if (display->hosted.awaited != MARK_FOR_FIRMWARE) return 0;
  if (display->hosted.value-- == 0) display->hosted.awaited = MARK_NOTHING;
  return 1;
}

#if EDIP_SMALL_PROTOCOL

/* ---- The eDIPs. A marker has the form of an event, with a letter that no display uses. ---- */

enum { MARKER_LETTER = 'h' };

static void write_marker(edip *display, uint8_t meaning, uint8_t value) {
  const uint8_t command[] = {EDIP_ESC, 'S', 'B', 5, EDIP_ESC, MARKER_LETTER, 2, meaning, value};
  edip_write(display, command, sizeof command);
}

/* A port event has only the new levels. To find the edges for the bit macros, the player needs the old ones. */
static void ask_for_levels(edip *display) {
  if (!find(EDIP_DO_BIT_MACRO, ANY_NUMBER)) return;
  write_marker(display, MARK_LEVELS, 0);
  write_command(display, 'Y', 'R', 1, 0, 0);
}

static void act_for_display(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c) {
  switch (action) {
  case EDIP_DO_WATCH_INPUTS:
    write_command(display, 'Y', 'A', 1, a, 0);
    ask_for_levels(display);
    break;
  case EDIP_DO_SET_OUTPUTS:
    write_command(display, 'Y', 'M', 1, a, 0);
    ask_for_levels(display);
    break;
  case EDIP_DO_ASSIGN_EDGE:
    if (a >= 1 && a <= 8) display->hosted.bit_macros[a - 1 + (b ? 8 : 0)] = c;
    break;
  case EDIP_DO_PASS_EVENTS:
    write_marker(display, MARK_FOR_FIRMWARE, (uint8_t)(a - 1));
    break;
  }
}

static void start(edip *display) {
  uint8_t edge;
  /* Bit macros 1 to 8 are for the falling edges, and 9 to 16 for the rising ones. */
  for (edge = 0; edge < 16; edge++) display->hosted.bit_macros[edge] = (uint8_t)(edge + 1);
  ask_for_levels(display);
  play(display, EDIP_DO_POWER_ON_MACRO, 0);
}

/* Runs the bit macros and then the port macro. Returns 0 if there was none. */
static int play_inputs(edip *display, uint8_t levels) {
  uint8_t changed = display->hosted.levels ^ levels, bit;
  int has_played = 0;
  display->hosted.levels = levels;
  for (bit = 0; bit < 8; bit++)
    if (changed >> bit & 1)
      has_played |= play(display, EDIP_DO_BIT_MACRO, display->hosted.bit_macros[bit + (levels >> bit & 1) * 8]);
  return play(display, EDIP_DO_PORT_MACRO, levels) || has_played;
}

/* Returns 0 if the event is for the firmware. */
static int use_event(edip *display, edip_event *event) {
  uint8_t letter = event->letter, awaited = display->hosted.awaited, code = event->data[0];
  if (letter == MARKER_LETTER && event->length == 2) {
    take_marker(display, event->data[0], event->data[1]);
    return 1;
  }
  if (letter == 'Y' && event->length == 2 && awaited == MARK_LEVELS) {
    display->hosted.awaited = MARK_NOTHING;
    display->hosted.levels = event->data[1];
    return 1;
  }
  if (event->length != 1 || (letter != 'A' && letter != 'N' && letter != 'P') || is_for_firmware(display)) return 0;
  if (letter == 'A') return play(display, EDIP_DO_TOUCH_MACRO, code);
  if (letter == 'P') return play_inputs(display, code);
  if (awaited != MARK_MENU_CHOICE) return play(display, EDIP_DO_MENU_MACRO, code);
  display->hosted.awaited = MARK_NOTHING;
  play_choice(display, EDIP_DO_MENU_MACRO, code);
  return 1;
}

#else

/* ---- The KIT240. It sends bare bytes. No key has the code 0, so a marker is a 0, its meaning and its value. ---- */

/* The KIT240 does not report a change of its inputs, so the player asks. */
#define POLL_MS 50u
#define LOST_ANSWER_MS 30000u /* A macro can wait 25.5 s. */

enum { END_OF_LEVELS = 0xff };

static void write_marker(edip *display, uint8_t meaning, uint8_t value) {
  const uint8_t command[] = {EDIP_ESC, 'S', 3, 0, meaning, value};
  edip_write(display, command, sizeof command);
}

/* This happens so often that a key's code will at times come between the marker and the answer. So the player asks
   twice, and marks the end too. Of three bytes, the one that differs from the others is then the key. */
static void write_levels_request(edip *display, uint8_t meaning) {
  const uint8_t end[] = {EDIP_ESC, 'S', 2, 0, END_OF_LEVELS};
  if (!find(EDIP_DO_PORT_MACRO, ANY_NUMBER)) return;
  write_marker(display, meaning, 0);
  write_command(display, 'Y', 'R', 1, 0, 0);
  write_command(display, 'Y', 'R', 1, 0, 0);
  edip_write(display, end, sizeof end);
  display->hosted.is_asking = 1;
  display->hosted.asked_at = display->milliseconds();
}

static void ask_for_levels(edip *display) { write_levels_request(display, MARK_LEVELS); }

/* The marker and the byte are in one command, so that no key can come between them. */
static void write_byte_for_firmware(edip *display, uint8_t byte) {
  const uint8_t command[] = {EDIP_ESC, 'S', 4, 0, MARK_FOR_FIRMWARE, 0, byte};
  edip_write(display, command, sizeof command);
}

static void act_for_display(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c) {
  (void)c;
  switch (action) {
  case EDIP_DO_WATCH_INPUTS:
    write_command(display, 'Y', 'A', 1, a, 0);
    display->hosted.ignores_inputs = !a;
    if (a) write_levels_request(display, MARK_LEVELS_AND_RUN);
    break;
  case EDIP_DO_SEND_BYTE:
    write_byte_for_firmware(display, a);
    break;
  case EDIP_DO_SEND_INPUTS:
    write_marker(display, MARK_FOR_FIRMWARE, 0);
    write_command(display, 'Y', 'R', 1, a, 0);
    break;
  case EDIP_DO_SEND_KEY:
    write_marker(display, MARK_FOR_FIRMWARE, 0);
    write_command(display, 'T', 'W', 0, 0, 0);
    break;
  case EDIP_DO_READ_I2C:
    write_marker(display, MARK_FOR_FIRMWARE, (uint8_t)(b - 1)); /* A count of 0 means 256. */
    write_command(display, 'I', 'R', 2, a, b);
    break;
  case EDIP_DO_KEY_MODE:
    write_command(display, 'T', 'A', 1, a, 0);
    break;
  }
}

static void start(edip *display) {
  write_levels_request(display, MARK_LEVELS_AND_RUN);
  play(display, EDIP_DO_MACRO, 0);
}

/* Gathers the answer to write_levels_request. Returns the code of a key that came with it, or 0. */
static uint8_t take_levels(edip *display, uint8_t byte) {
  uint8_t *bytes = display->hosted.gathered, count = display->hosted.gathered_count;
  uint8_t meaning = display->hosted.awaited, levels, key = 0;
  int must_run;
  if (count == sizeof display->hosted.gathered) memmove(bytes, bytes + 1, --count);
  bytes[count++] = byte;
  display->hosted.gathered_count = count;
  if (count < 4 || bytes[count - 2] != 0 || byte != END_OF_LEVELS) return 0;

  levels = bytes[1];
  if (count == 5) {
    levels = bytes[0] == bytes[1] ? bytes[0] : bytes[2];
    key = bytes[0] ^ bytes[1] ^ bytes[2]; /* The two equal bytes cancel out. */
  }
  must_run = meaning == MARK_LEVELS_AND_RUN || (meaning == MARK_LEVELS_IF_NEW && levels != display->hosted.levels);
  display->hosted.awaited = MARK_NOTHING;
  display->hosted.gathered_count = display->hosted.is_asking = 0;
  display->hosted.levels = levels;
  if (must_run) play(display, EDIP_DO_PORT_MACRO, levels);
  return key;
}

/* Returns 0 if the event is for the firmware. */
static int use_event(edip *display, edip_event *event) {
  uint8_t byte = event->data[0], awaited = display->hosted.awaited;
  if (is_for_firmware(display)) return 0;
  if (awaited == MARK_MENU_CHOICE) {
    display->hosted.awaited = MARK_NOTHING;
    play_choice(display, EDIP_DO_MACRO, byte);
    return 1;
  }
  if (awaited != MARK_NOTHING) {
    event->data[0] = take_levels(display, byte);
    return event->data[0] == 0 || play(display, EDIP_DO_TOUCH_MACRO, event->data[0]);
  }
  if (byte != 0 && display->hosted.gathered_count == 0) return play(display, EDIP_DO_TOUCH_MACRO, byte);
  display->hosted.gathered[display->hosted.gathered_count++] = byte;
  if (display->hosted.gathered_count == 3) {
    display->hosted.gathered_count = 0;
    take_marker(display, display->hosted.gathered[1], byte);
  }
  return 1;
}

edip_status edip_hosted_send_bytes(edip *display, const void *data, size_t count) {
  size_t at;
  if (!data || count < 1 || count > 256) return EDIP_BAD_ARGUMENT;
  edip_begin_batch(display);
  for (at = 0; at < count; at++) write_byte_for_firmware(display, ((const uint8_t *)data)[at]);
  return edip_end_batch(display);
}

#endif

/* ---- All displays ---- */

static void act(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c) {
  switch (action) {
  case EDIP_DO_MACRO:
  case EDIP_DO_TOUCH_MACRO:
  case EDIP_DO_MENU_MACRO:
  case EDIP_DO_PORT_MACRO:
  case EDIP_DO_BIT_MACRO:
    play(display, action, a);
    break;
  case EDIP_DO_PICTURE:
    draw_picture(display, a, b, c);
    break;
  case EDIP_DO_MENU_CHOICE:
    write_marker(display, MARK_MENU_CHOICE, a);
    write_command(display, 'N', 'S', 0, 0, 0);
    break;
  case EDIP_DO_SEND_ITEM:
    write_marker(display, MARK_FOR_FIRMWARE, 0);
    write_command(display, 'N', 'S', 0, 0, 0);
    break;
  case EDIP_DO_INVERT_INPUTS:
    write_command(display, 'Y', 'I', 1, a, 0);
    ask_for_levels(display);
    break;
  default:
    act_for_display(display, action, a, b, c);
  }
}

edip_status edip_hosted_command(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c) {
  if (action == EDIP_DO_PICTURE && !find(action, c)) return EDIP_BAD_ARGUMENT;
  /* After #TA 2 the KIT240 sends no keys, so their macros could not run. */
  if (action == EDIP_DO_KEY_MODE && a == 2 && find(EDIP_DO_TOUCH_MACRO, ANY_NUMBER)) return EDIP_UNSUPPORTED;
  edip_begin_batch(display);
  act(display, action, a, b, c);
  return edip_end_batch(display);
}

edip_status edip_hosted_start(edip *display) {
  memset(&display->hosted, 0, sizeof display->hosted);
  display->hosted.levels = 0xff; /* Open inputs are high. */
  edip_begin_batch(display);
  start(display);
  return edip_end_batch(display);
}

edip_status edip_hosted_event(edip *display, edip_event *event) {
  int is_used;
  edip_status status;
  edip_begin_batch(display);
  is_used = use_event(display, event);
  status = edip_end_batch(display);
  return status == EDIP_OK && is_used ? EDIP_NO_EVENT : status;
}

edip_status edip_hosted_idle(edip *display) {
#if EDIP_SMALL_PROTOCOL
  (void)display;
  return EDIP_OK;
#else
  uint32_t waited = display->milliseconds() - display->hosted.asked_at;
  if (display->hosted.ignores_inputs || waited < (display->hosted.is_asking ? LOST_ANSWER_MS : POLL_MS)) return EDIP_OK;
  edip_begin_batch(display);
  write_levels_request(display, MARK_LEVELS_IF_NEW);
  return edip_end_batch(display);
#endif
}

#endif
