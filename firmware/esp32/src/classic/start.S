# The boot loader calls this as a function, on the ROM's stack of 11 KB. It moves to our own stack,
# and keeps the ROM's vectors, whose handlers spill and fill the register windows.

    .section .literal._start, "ax", @progbits
    .p2align 2
.Lstack:     .long _stack_top
.Lbss_start: .long _bss_start
.Lbss_end:   .long _bss_end
.Lmain:      .long birdsmith_main

    .section .text._start, "ax", @progbits
    .p2align 2
    .global _start
_start:
    entry a1, 32
    rsil a2, 15

    # Only this window stays live, so that no caller's is ever spilled to a stack that is gone.
    rsr a2, windowbase
    ssl a2
    movi a2, 1
    sll a2, a2
    wsr a2, windowstart
    rsync
    l32r a1, .Lstack

    l32r a2, .Lbss_start
    l32r a3, .Lbss_end
    movi a4, 0
.Lclear:
    s32i a4, a2, 0
    addi a2, a2, 4
    bltu a2, a3, .Lclear

    l32r a4, .Lmain
    callx4 a4

    # The compiler calls this for a trap.
    .p2align 2
    .global abort
abort:
    j abort

    # See link.x.
    .section .flash.text, "ax", @progbits
    .long 0
