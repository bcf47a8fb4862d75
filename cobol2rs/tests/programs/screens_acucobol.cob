*> cobol2rs: --dialect acu
*> env: LINES=10
*> env: COLUMNS=36
*> env: TERM=vt100
program-id. windows.
special-names. screen control is steering.
working-storage section.
01 key-status is special-names crt status.
   05 key-kind pic x.
   05 filler pic x.
   05 key-code pic x comp-x.
01 steering.
   05 accept-control pic 9 value 0.
   05 control-value pic 999 value 0.
77 saved pic x(10).
77 floater handle of window.
77 answer pic 9.
77 pressed pic 999 value 0.
77 offset pic 99 value 3.
77 seen pic x(8).
77 info pic x(23).
77 quantity pic 9(3) value 0.
77 part pic x(4) value spaces.
77 remark pic x(6) value "abcdef".
77 shade pic 9(5) value 32768.
77 price pic s9(3)v99 comp-3 value -0.5.
77 visits pic 9 value 0.
screen section.
01 order-form exception procedure is on-key.
   05 "Part" line 1 col 1.
   05 using part col + 2 numeric-fill before procedure count-visit.
   05 "Qty" line col 1.
   05 pic zz9 using quantity col + 3 after procedure check-quantity.
   05 using remark line col 6 color shade.
   05 graphical.
      10 "never" line 5.
   05 character "text" line 4.
procedure division.
main.
    display standard window title "main" lines 25 size 80
    display box at 0101 size 20 lines 5 left title "box"
    display line at 0301 size 20
    display line line 1 col 10 lines 5
    display price convert line 2 col 2, "c" col 11 size 9 output centered
    display window line 2 col 14 size 10 lines 2 boxed shadow title "pop" bottom right title "end" pop-up area saved
    display "one" display "two" display "three" no advancing
    display "new" upon window top left title
    accept seen from screen line 1 col 1 size 3
    close window saved
    display seen at 0701
    accept seen from screen at 0101 size 3
    display function hex-of (seen (1:3)) line 7 col 6
    display floating window line 3 col 22 size 8 lines 2 title "f" handle in floater
    display "inside" line 1
    modify floater line 7 size 10 title "moved" on exception continue end-modify
    inquire floater line in answer
    display answer upon floater line 2
    display message box "Sure? " price type 2 default 2 giving answer
    destroy floater
    display window erase
    display order-form
    set environment "KEYSTROKE" to "EXCEPTION=77 ^B"
    accept order-form until key-code = 44 on exception continue end-accept
    display omitted line 9
    display part " " quantity " " visits " " key-kind " " key-code " " control-value upon sysout
    accept remark line 3 col 6 update cursor offset control "upper, no tab" control key in pressed
    accept price line 5 prompt "*" default 1 on exception pressed display "key " line 6 pressed col 5 end-accept
    accept pressed from escape key
    accept info from terminal-info
    display remark line 7 offset col 8 price col 11 convert pressed col 19 info line 8
    display screen size 132
    accept seen line 1 before time 0 on exception pressed continue end-accept
    accept seen line 1 at end display pressed line 2 " at end" end-accept
    stop run.
count-visit.
    add 1 to visits.
check-quantity.
    if quantity > 100
        display "too many" line 6 col 1
        move 1 to accept-control
        move 0 to control-value quantity
    end-if.
on-key.
    display key-code line 7 col 1
    if key-code = 77
        move 2 to accept-control
        move 44 to control-value
    end-if.
