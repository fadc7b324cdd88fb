/* What the functions in edip_commands.c call. Your firmware includes edip.h instead. */
#ifndef EDIP_TEXT_H
#define EDIP_TEXT_H

#include "edip_internal.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The two bytes of a 16-bit operand, low byte first. */
#define EDIP_WORD(value) (uint8_t)(value), (uint8_t)((value) >> 8)

/* One row of a code table. A table is in program memory, and ends with a row of zeros. */
typedef struct {
#if EDIP_WIDE_CHARACTERS
  uint32_t character;
#else
  uint16_t character;
#endif
  uint8_t code; /* 0 if the display cannot be sent this character. */
#if EDIP_PAGED_CODES
  uint16_t pages; /* Bit n is set if the row holds on page n. */
#endif
} edip_code;

/* The project's codes, and those of the terminal's font. An ASCII character without a row keeps its code. */
extern const edip_code edip_project_codes[] EDIP_PROGMEM;
extern const edip_code edip_terminal_codes[] EDIP_PROGMEM;

/* Each of these checks its last operand, and then sends a whole command. `head` is what comes before that operand. */
edip_status edip_with_text(edip *display, const uint8_t *head, size_t size, const char *text);
edip_status edip_with_terminal_text(edip *display, const uint8_t *head, size_t size, const char *text);
edip_status edip_with_stored_string(edip *display, const uint8_t *head, size_t size, uint8_t string);
edip_status edip_with_bytes(edip *display, const uint8_t *head, size_t size, const void *data, size_t length);
edip_status edip_with_coordinates(edip *display, const uint8_t *head, size_t size, const uint16_t *list, size_t length);
edip_status edip_with_picture(edip *display, const uint8_t *head, size_t size, const uint8_t *data, size_t length);
edip_status edip_with_glyph(edip *display, const uint8_t *head, size_t size, const uint8_t *data, size_t length);

/* The fields macro_page and saved_macro_page hold a page's number plus 1, or this if the driver has not been told. */
enum { EDIP_PAGE_NOT_TOLD = 0 };

/* These follow the commands that change how a text must be sent. Each takes its command's status, and returns it. */
edip_status edip_after_page(edip *display, edip_status status, uint8_t page);
edip_status edip_after_saving_page(edip *display, edip_status status);
edip_status edip_after_restoring_page(edip *display, edip_status status);
edip_status edip_after_string_code(edip *display, edip_status status, uint8_t code);

#ifdef __cplusplus
}
#endif

#endif
