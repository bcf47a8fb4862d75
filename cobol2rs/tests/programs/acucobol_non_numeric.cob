*> cobol2rs: --dialect acu
*> exit: 1
*> What WARNINGS makes of an operand that holds no number. The output follows the vendor's manuals.
program-id. non-numeric.
working-storage section.
01 typed pic x(3) value "1A2".
01 amount redefines typed pic 9(3).
77 total pic 9(4) value 10.
77 rest pic 9(4).
77 blank-count pic 9(3) external.
procedure division.
    set environment "warnings" to "1"
    add amount to total
    display total upon sysout
    compute total = total * 2 + amount / 3
    divide 7 into total giving total remainder rest
    display total " " rest upon sysout
    move 5 to amount blank-count
    set environment "warnings" to "3"
    add amount to total blank-count
    display total " " blank-count upon sysout
    move spaces to typed
    add 1 to amount
    display "not reached" upon sysout.
