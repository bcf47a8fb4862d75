*> cobol2rs: --dialect elastic
*> The other forms that the manual's formats give to clauses and statements.
program identification. spellings. is not external is private program.
special-names.
    sysout is printed
    linkage type program for "counter" using 1 thru 2 described.
file-control.
    select parts assign to disk "parts" indexed access dynamic record-key is part-number
        alternate record-key part-kind with duplicates in order lock mode manual.
    select notes assign to "notes".
file section.
fd parts label records are part-label.
01 part.
    05 part-number pic 9.
    05 part-kind pic x.
fd notes.
01 note-line pic x(3).
working-storage section.
77 part-label pic x.
77 record-key pic 9 value 4.
77 callback procedure pointer.
01 balance-text.
    05 balance pic s99 sign is separate value -12.
77 word pic x(7) value "abc-abc".
77 today pic 9(8).
77 worker handle of thread.
77 reply pic x(5).
77 reply-size pic 9.
77 outcome pic xx.
procedure division.
start-here.
    synchronized full
    if record-key is numeric display balance-text on printed.
    inspect word converting from "a" to "A" after initial "-"
    inspect word characters from "b" to "B"
    transform word characters from "c" to "C" before "-"
    display word
    accept today from date century-date
    if today > 20000101 display "four digits".
    open output parts with mass-update allowing readers notes
    move "1a" to part
    write part advancing on lock with no lock retry 2 times
    write note-line from "one" with hold with no control
    close parts notes
    open i-o parts notes
    read parts next
    rewrite part from "1b" with kept lock advancing on lock
    read notes
    rewrite note-line from "two" with no control
    close parts notes
    open input parts notes
    read parts next
    read notes
    display part note-line
    set callback to entry "counter"
    call callback
    call "counter" linkage type program
    call "counter"
    cancel "echo" "counter" self
    call "counter"
    receive reply from any thread with test only status in outcome
    display "nothing yet " outcome
    send "first" to any thread
    call thread handle in worker "echo"
    receive reply from thread worker size of reply-size
    display reply reply-size
    call "echo" thread handle in worker
    send "next" to any thread
    receive reply from thread worker size of reply-size
    display reply reply-size
    stop run.
end program spellings.

program. counter is public is not initial.
working-storage section.
77 calls pic 9 value 0.
procedure division.
    add 1 to calls
    display "call " calls
    goback.
end program counter.

program-id. echo.
working-storage section.
77 heard pic x(5).
77 heard-size pic 9.
procedure division.
    receive heard from any thread size in heard-size
    send heard (1:heard-size) to last thread
    goback.
end program echo.
