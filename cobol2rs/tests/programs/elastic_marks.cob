*> cobol2rs: --dialect elastic
*> env: COB_CURRENT_DATE=2001/05/25 17:08:24
*> The decimal marks, Java usages, printer, date escapes and STICKY-PERFORM of Elastic COBOL.
*> exit: 1
$SET STICKY-PERFORM
program-id. marks.
special-names. decimal-point is "!" comma is "~" printer-1 is paper requestor is asker.
working-storage section.
77 amount pic 9(4)v99 value 1234!5.
77 edited pic z~zz9!99.
77 flag pic 1 indicator 3 value B"1". 88 flag-is-on value B"1".
77 a-byte jbyte value 127.
77 a-truth jboolean.
77 digit pic 9 value 9.
77 moment format of timestamp value "1972-08-06-12.34.56.123456".
77 named-day format of date "$w, !d $m %Y" value "Monday, 28 February 2000".
77 stamp format of timestamp "%j/%y %r @Sh" value "219/72 11:59:59 PM 50".
01 digits. 05 each-digit pic 9 occurs 2.
procedure division.
main.
    move amount to edited display edited upon asker
    move edited to amount if amount = 1234!50 and flag-is-on display "read back " flag end-if
    add 1 to a-byte on size error display "not reached" not on size error display "wraps" end-add
    add 1 to a-byte digit on size error display "only the digit overflows" end-add
    if a-byte = -127 set a-truth to true end-if
    display a-truth
    set a-truth to false display a-truth
    display "on " no advancing upon paper display "paper " digit upon printer on exception continue end-display
    call "SYSTEM" using "cat PRINTER"
    display function extract-date-time (moment "#l #e #N #u #W #U %l &m ^m !m $l *l $e *e $z #Z")
    display function add-duration (named-day days 1) "|" function convert-date-time (stamp timestamp)
    display function convert-date-time ("33" date "#u") " " function convert-date-time ("2" date "!W")
    display function convert-date-time ("Aug 1" date "*m #U") " " function convert-date-time ("1" date "&w")
    display "[" function convert-date-time ("31 Feb" date "%d *m") "] " function convert-date-time ("PM 3" time "@p #I")
    perform outer thru outer-end
    display "back"
    display each-digit (digit).
outer.
    perform inner thru inner-end
    display "not reached".
inner.
    display "inner".
outer-end.
    display "the outer end is open".
inner-end.
    display "not reached".
end program marks.
