/* Our tables lie in RAM, as our code does. */
*(.rodata.*birdsmith*)
