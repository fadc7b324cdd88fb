/* What the driver's files share. Your firmware includes edip.h instead. */
#ifndef EDIP_INTERNAL_H
#define EDIP_INTERNAL_H

#include "edip.h"

/* These read from an array that is declared with EDIP_PROGMEM. */
#ifdef __AVR__
#define EDIP_PROGMEM_BYTE(address) pgm_read_byte(address)
#define EDIP_PROGMEM_WORD(address) pgm_read_word(address)
#define EDIP_PROGMEM_DWORD(address) pgm_read_dword(address)
#define EDIP_PROGMEM_POINTER(address) ((const void *)pgm_read_word(address))
#else
#define EDIP_PROGMEM_BYTE(address) (*(address))
#define EDIP_PROGMEM_WORD(address) (*(address))
#define EDIP_PROGMEM_DWORD(address) (*(address))
#define EDIP_PROGMEM_POINTER(address) ((const void *)*(address))
#endif

#ifdef __cplusplus
extern "C" {
#endif

enum { EDIP_ESC = 0x1b };

/* ---- Writing a command of any length ----

     edip_begin_batch(display);
     edip_write(display, head, sizeof head);
     edip_write_byte(display, code);
     return edip_end_batch(display);

   Full packets go out on the way, so check the arguments before the first write. After a failure the writes do
   nothing, and edip_end_batch returns the failure. */
void edip_write_byte(edip *display, uint8_t byte);
void edip_write(edip *display, const void *bytes, size_t count);
void edip_write_progmem(edip *display, const uint8_t *bytes, size_t count);

/* Sends what has been gathered, without ending the batch. */
edip_status edip_flush(edip *display);

/* ---- For edip_events.c and edip_upload.c ---- */

/* Sends one packet of commands, and repeats it while the display refuses it. */
edip_status edip_send_packet(edip *display, const uint8_t *data, uint8_t length);

/* The most bytes that one packet may hold. */
uint8_t edip_packet_limit(const edip *display);

/* Fills display->received from the display's send buffer. EDIP_NO_EVENT means that the buffer is empty. */
edip_status edip_fetch(edip *display);

/* Gives EDIP_OK once display->event holds the next event. Hosted macros do not see that event. */
edip_status edip_next_event(edip *display);

/* A word of an answer, which has its low byte first. */
static inline uint16_t edip_word(const uint8_t *bytes) { return (uint16_t)(bytes[0] | (unsigned)bytes[1] << 8); }

/* Waits, and drops what an eDIP sends over a UART meanwhile. */
void edip_let_pass(edip *display, uint16_t milliseconds);

/* ---- In edip_hosted.c ---- */
#if EDIP_HOSTED

/* edip_start calls this last, once the display has answered. */
edip_status edip_hosted_start(edip *display);

/* Sees each event before the firmware does. It returns EDIP_OK to pass the event on, EDIP_NO_EVENT if a macro has
   used it up, or a failure. It may change the event, and may send but not read. */
edip_status edip_hosted_event(edip *display, edip_event *event);

/* Called when a read has found no event. It may send. */
edip_status edip_hosted_idle(edip *display);

#endif

#ifdef __cplusplus
}
#endif

#endif
