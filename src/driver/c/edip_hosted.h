/* For a driver that was built with --hosted: what the player in edip_hosted.c shares with the generated files.
   Your firmware includes edip.h instead. */
#ifndef EDIP_HOSTED_H
#define EDIP_HOSTED_H

#include "edip_internal.h"

#if EDIP_HOSTED

#ifdef __cplusplus
extern "C" {
#endif

/* What the player does in place of a command. The comments name the operands. */
enum {
  EDIP_DO_MACRO = 1,     /* number */
  EDIP_DO_TOUCH_MACRO,   /* number */
  EDIP_DO_MENU_MACRO,    /* number */
  EDIP_DO_PORT_MACRO,    /* number */
  EDIP_DO_BIT_MACRO,     /* number */
  EDIP_DO_POWER_ON_MACRO,
  EDIP_DO_PICTURE,       /* x, y, number */
  EDIP_DO_MENU_CHOICE,   /* #NM: the macro of the first item */
  EDIP_DO_SEND_ITEM,     /* #NS */
  EDIP_DO_WATCH_INPUTS,  /* #YA: on */
  EDIP_DO_INVERT_INPUTS, /* #YI: on */
  EDIP_DO_SET_OUTPUTS,   /* #YM: how many */
  EDIP_DO_ASSIGN_EDGE,   /* #YD: port, rising, bit macro */
  EDIP_DO_PASS_EVENTS,   /* Before an #SB whose bytes look like events: how many */

  /* Only for the KIT240. */
  EDIP_DO_SEND_BYTE,     /* #S: one of its bytes */
  EDIP_DO_SEND_INPUTS,   /* #YR: port */
  EDIP_DO_SEND_KEY,      /* #TW */
  EDIP_DO_READ_I2C,      /* #IR: address, count */
  EDIP_DO_KEY_MODE       /* #TA: mode */
};

/* A macro or a picture. `kind` is the action that plays it, such as EDIP_DO_TOUCH_MACRO.

   A picture's bytes are the data of #UL. A macro's bytes are a row of steps. A step is either a count from 1 to 255
   and that many bytes for the display, or a 0, an action and three operands. */
typedef struct {
  uint8_t kind, number;
  uint16_t length;
  const uint8_t *bytes;
} edip_stored;

/* In edip_macros.c. The last entry has kind 0. */
extern const edip_stored edip_stored_items[] EDIP_PROGMEM;

edip_status edip_hosted_command(edip *display, uint8_t action, uint8_t a, uint8_t b, uint8_t c);

#if !EDIP_SMALL_PROTOCOL
edip_status edip_hosted_send_bytes(edip *display, const void *data, size_t count);
#endif

#ifdef __cplusplus
}
#endif

#endif
#endif
