#include <stdint.h>

static int word;

// Without the lock prefix, cmpxchg reads and writes in two steps.
void lock(void) {
    __asm__ volatile("again: xorl %%eax, %%eax; cmpxchgl %1, %0; jnz again"
                     : "+m"(word)
                     : "r"(1)
                     : "eax");
}

void unlock(void) { word = 0; }
