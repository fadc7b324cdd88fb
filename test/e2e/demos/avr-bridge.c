/* Runs an ATmega328P's firmware in simavr, one millisecond at a time, and passes its UART to a test.
   Usage: avr-bridge ELF CLOCK_HZ

   After each millisecond it prints "step", the deepest stack so far in bytes, and the bytes that the firmware
   has sent. It then reads a count and that many bytes for the firmware to receive. It ends with its input. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

static uint8_t sent[256], to_receive[4096];
static unsigned sent_count, queued, delivered;
static int uart_has_room = 1;

static void on_sent(avr_irq_t *irq, uint32_t byte, void *unused) { sent[sent_count++] = (uint8_t)byte; }
static void on_room(avr_irq_t *irq, uint32_t value, void *unused) { uart_has_room = 1; }
static void on_full(avr_irq_t *irq, uint32_t value, void *unused) { uart_has_room = !value; }

/* simavr would log to standard output, which belongs to the test. */
static void log_errors(avr_t *avr, const int level, const char *format, va_list values) {
  if (level == LOG_ERROR) vfprintf(stderr, format, values);
}

static avr_irq_t *uart_irq(avr_t *avr, int which) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which); }

/* The compiler moves the stack pointer with "out SPH; out SREG; out SPL", and it is wrong between these. */
static unsigned stack_bytes(const avr_t *avr) {
  enum { WITHOUT_REGISTER = 0xfe0f, OUT_SREG = 0xbe0f, OUT_SPL = 0xbe0d };
  unsigned next = (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) & WITHOUT_REGISTER;
  return next == OUT_SREG || next == OUT_SPL ? 0 : avr->ramend - (avr->data[R_SPL] | avr->data[R_SPH] << 8);
}

static int read_input(void) {
  unsigned count, byte;
  if (scanf("%u", &count) != 1) return 0;
  while (count-- > 0 && scanf("%u", &byte) == 1) to_receive[queued++ % sizeof to_receive] = (uint8_t)byte;
  return 1;
}

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  uint32_t no_sleep_or_echo = 0;
  unsigned deepest = 0;
  avr_t *avr;
  avr_global_logger_set(log_errors);
  if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) return 2;
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = atoi(argv[2]);
  avr_load_firmware(avr, &firmware);
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_sleep_or_echo);
  avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUTPUT), on_sent, NULL);
  avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUT_XON), on_room, NULL);
  avr_irq_register_notify(uart_irq(avr, UART_IRQ_OUT_XOFF), on_full, NULL);

  do {
    avr_cycle_count_t end = avr->cycle + avr->frequency / 1000;
    while (uart_has_room && delivered < queued)
      avr_raise_irq(uart_irq(avr, UART_IRQ_INPUT), to_receive[delivered++ % sizeof to_receive]);
    while (avr->cycle < end) {
      int state = avr_run(avr);
      if (state == cpu_Done || state == cpu_Crashed) return 1;
      if (stack_bytes(avr) > deepest) deepest = stack_bytes(avr);
    }
    printf("step %u", deepest);
    for (unsigned i = 0; i < sent_count; i++) printf(" %u", sent[i]);
    sent_count = 0;
    puts("");
    fflush(stdout);
  } while (read_input());
  return 0;
}
