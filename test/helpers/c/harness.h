/* Connects a test's firmware to runFirmware in ../driver.js. */
#include <stdio.h>

#include "edip.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A display on the bus that the test chose. edip_start has not been called. */
edip *test_display(void);

/* Lets virtual time pass. */
void test_wait(uint32_t milliseconds);

#ifdef __cplusplus
}
#endif
