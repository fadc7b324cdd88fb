/* Sends the commands that end in a text or in a list. A text is converted from UTF-8 to the display's codes.
   The whole operand is checked before the first byte goes out, so a bad one never leaves half a command behind. */
#include "edip_text.h"

#include <string.h>

#define NOT_UTF8 0xffffffffUL
#define ALL_PAGES 0xffffU

enum { NO_CODE = 0, PAGE_COUNT = 16, G16_COMMAND_BYTES = 7 };

/* ---- Pages and the string code ---- */

void edip_assume_page(edip *display, uint8_t page) {
  display->macro_page = (uint8_t)(page % PAGE_COUNT + 1);
}

edip_status edip_after_page(edip *display, edip_status status, uint8_t page) {
  if (status == EDIP_OK) edip_assume_page(display, page);
  return status;
}

edip_status edip_after_saving_page(edip *display, edip_status status) {
  if (status == EDIP_OK) display->saved_macro_page = display->macro_page;
  return status;
}

edip_status edip_after_restoring_page(edip *display, edip_status status) {
  /* A macro may have saved another page meanwhile, since the display has only one place for it. */
  if (status == EDIP_OK) display->macro_page = EDIP_MACROS_SAVE_PAGE ? (uint8_t)EDIP_PAGE_NOT_TOLD : display->saved_macro_page;
  return status;
}

edip_status edip_after_string_code(edip *display, edip_status status, uint8_t code) {
  if (status == EDIP_OK) display->string_code = code;
  return status;
}

#if EDIP_PAGED_CODES
/* One bit for each page that the display may be on. */
static uint16_t possible_pages(const edip *display) {
  if (display->macro_page != EDIP_PAGE_NOT_TOLD) return (uint16_t)(1U << (display->macro_page - 1));
  return EDIP_MACROS_CHANGE_PAGE || EDIP_MACROS_SAVE_PAGE ? ALL_PAGES : 1U;
}
#endif

/* ---- From UTF-8 to the display's codes ---- */

/* Reads one character, and moves *text past it. */
static uint32_t next_character(const char **text) {
  uint32_t character = (uint8_t)*(*text)++;
  uint32_t smallest;
  uint8_t following;

  if (character < 0x80) return character;
  if (character < 0xc0 || character > 0xf4) return NOT_UTF8;
  following = character < 0xe0 ? 1 : character < 0xf0 ? 2 : 3;
  smallest = following == 1 ? 0x80UL : following == 2 ? 0x800UL : 0x10000UL;
  character &= 0x3fU >> following;
  for (; following > 0; following--) {
    if (((uint8_t)**text & 0xc0) != 0x80) return NOT_UTF8;
    character = character << 6 | ((uint8_t)*(*text)++ & 0x3fU);
  }
  /* UTF-8 allows only the shortest form. A longer one could hide a NUL or an ESC. */
  return character < smallest ? NOT_UTF8 : character;
}

static uint8_t code_of(const edip *display, const edip_code *row, uint32_t character) {
  (void)display;
  for (;; row++) {
#if EDIP_WIDE_CHARACTERS
    const uint32_t listed = EDIP_PROGMEM_DWORD(&row->character);
#else
    const uint16_t listed = EDIP_PROGMEM_WORD(&row->character);
#endif
    if (listed == 0) return character < 0x80 ? (uint8_t)character : (uint8_t)NO_CODE;
#if EDIP_PAGED_CODES
    if (possible_pages(display) & ~EDIP_PROGMEM_WORD(&row->pages)) continue;
#endif
    if (listed == character) return EDIP_PROGMEM_BYTE(&row->code);
  }
}

/* These two only choose between the plain and the coloured form of the emoji before them. */
static int is_emoji_selector(uint32_t character) {
  return character == 0xfe0eUL || character == 0xfe0fUL;
}

/* Whether the byte would end a text, or might start a command. */
static int ends_text(uint8_t byte) {
  return byte == 0 || byte == '\n' || byte == '\r' || byte == EDIP_ESC;
}

static int is_one_of(const char *bytes, uint8_t byte) {
  return byte != 0 && strchr(bytes, (char)byte) != NULL;
}

/* ---- Texts ---- */

/* Goes through a text, and returns whether all of it can be sent. It writes the codes only if `writes` is set. */
typedef int (*text_converter)(edip *display, const char *text, int writes);

static int convert_drawn_text(edip *display, const char *text, int writes) {
  int escapes_next = 0;
  while (*text) {
    const uint32_t character = next_character(&text);
    const uint8_t code = character == '\n' ? (uint8_t)'|' : code_of(display, edip_project_codes, character);
    if (character == '\r' && *text == '\n') continue;
    if (code == NO_CODE && is_emoji_selector(character)) continue;
    /* After a string code, the display would take the rest of the text as the numbers of stored strings. */
    if (ends_text(code) || code == display->string_code || is_one_of(EDIP_STRING_CODES, code)) return 0;
    if (writes) edip_write_byte(display, code);
    escapes_next = code == '\\' && !escapes_next;
  }
  /* The datasheets do not say what a backslash does to the NUL after it, so a single one at the end is doubled. */
  if (writes && escapes_next && is_one_of(EDIP_MARKUP, '\\')) edip_write_byte(display, '\\');
  return 1;
}

/* The terminal shows every byte that is not part of a command, so CR and LF do no harm here. */
static int convert_terminal_text(edip *display, const char *text, int writes) {
  uint8_t previous = 0;
  while (*text) {
    const uint32_t character = next_character(&text);
    const uint8_t code = code_of(display, edip_terminal_codes, character);
    if (is_emoji_selector(character)) continue;
    if (code == NO_CODE || code == EDIP_ESC) return 0;
    if (!writes) continue;
    if (code == '\n' && previous != '\r') edip_write_byte(display, '\r');
    /* A single # would start a command. */
    if (code == '#') edip_write_byte(display, '#');
    edip_write_byte(display, code);
    previous = code;
  }
  return 1;
}

static edip_status send_text(edip *display, const uint8_t *head, size_t size, const char *text, text_converter convert) {
  if (!text) return EDIP_BAD_ARGUMENT;
  if (!convert(display, text, 0)) return EDIP_BAD_TEXT;
  edip_begin_batch(display);
  edip_write(display, head, size);
  convert(display, text, 1);
  edip_write_byte(display, 0);
  return edip_end_batch(display);
}

edip_status edip_with_text(edip *display, const uint8_t *head, size_t size, const char *text) {
  return send_text(display, head, size, text, convert_drawn_text);
}

edip_status edip_with_terminal_text(edip *display, const uint8_t *head, size_t size, const char *text) {
  return send_text(display, head, size, text, convert_terminal_text);
}

/* The string code is sent each time, because the driver cannot know which macros have run. */
edip_status edip_with_stored_string(edip *display, const uint8_t *head, size_t size, uint8_t string) {
  const uint8_t of_project = (uint8_t)EDIP_STRING_CODES[0];
  const uint8_t code = display->string_code ? display->string_code : of_project ? of_project : 1;
  const uint8_t setting[] = {EDIP_ESC, 'S', 'T', code};
  const uint8_t text[] = {code, string, 0};

  if (ends_text(code) || ends_text(string)) return EDIP_BAD_ARGUMENT;
  edip_begin_batch(display);
  edip_write(display, setting, sizeof setting);
  edip_write(display, head, size);
  edip_write(display, text, sizeof text);
  return edip_after_string_code(display, edip_end_batch(display), code);
}

edip_status edip_escape_text(char *escaped, size_t size, const char *text) {
  size_t length = 0;

  if (!escaped || size == 0) return EDIP_BAD_ARGUMENT;
  escaped[0] = '\0';
  if (!text) return EDIP_BAD_ARGUMENT;
  for (const char *next = text; *next; next++) {
    const int is_markup = is_one_of(EDIP_MARKUP, (uint8_t)*next);
    if (is_markup && !is_one_of(EDIP_MARKUP, '\\')) return EDIP_BAD_TEXT;
    length += is_markup ? 2U : 1U;
  }
  if (length >= size) return EDIP_BAD_ARGUMENT;
  for (; *text; text++) {
    if (is_one_of(EDIP_MARKUP, (uint8_t)*text)) *escaped++ = '\\';
    *escaped++ = *text;
  }
  *escaped = '\0';
  return EDIP_OK;
}

/* ---- Lists and pictures ---- */

static int is_list(const void *list, size_t length) {
  return list && length >= 1 && length <= EDIP_MAX_LIST_LENGTH;
}

edip_status edip_with_bytes(edip *display, const uint8_t *head, size_t size, const void *data, size_t length) {
  if (!is_list(data, length)) return EDIP_BAD_ARGUMENT;
  edip_begin_batch(display);
  edip_write(display, head, size);
  edip_write_byte(display, (uint8_t)length); /* The KIT240 reads 0 as 256. */
  edip_write(display, data, length);
  return edip_end_batch(display);
}

edip_status edip_with_coordinates(edip *display, const uint8_t *head, size_t size, const uint16_t *list, size_t length) {
  if (!is_list(list, length)) return EDIP_BAD_ARGUMENT;
  edip_begin_batch(display);
  edip_write(display, head, size);
  edip_write_byte(display, (uint8_t)length);
  for (size_t index = 0; index < length; index++) {
    const uint8_t bytes[] = {EDIP_WORD(list[index])};
    edip_write(display, bytes, EDIP_COORDINATE_BYTES);
  }
  return edip_end_batch(display);
}

static edip_status send_data(edip *display, const uint8_t *head, size_t size, const uint8_t *data, size_t length) {
  edip_begin_batch(display);
  edip_write(display, head, size);
  edip_write(display, data, length);
  return edip_end_batch(display);
}

edip_status edip_with_glyph(edip *display, const uint8_t *head, size_t size, const uint8_t *data, size_t length) {
  return data && length > 0 ? send_data(display, head, size, data, length) : EDIP_BAD_ARGUMENT;
}

edip_status edip_with_picture(edip *display, const uint8_t *head, size_t size, const uint8_t *data, size_t length) {
  if (!data || length < 2) return EDIP_BAD_ARGUMENT;
#if EDIP_G16_PICTURES
  /* A .g16 file starts with a command of its own, which `head` replaces. */
  if (data[0] == EDIP_ESC && length > G16_COMMAND_BYTES) {
    data += G16_COMMAND_BYTES;
    length -= G16_COMMAND_BYTES;
  }
  if (length < 3 || data[0] != 'G' || data[1] != '1' || data[2] != '6') return EDIP_BAD_ARGUMENT;
#else
  /* A BLH picture starts with its width and height. With another length, the display would misread what follows. */
  if (length != 2 + (data[0] + 7U) / 8 * data[1]) return EDIP_BAD_ARGUMENT;
#endif
  return send_data(display, head, size, data, length);
}
