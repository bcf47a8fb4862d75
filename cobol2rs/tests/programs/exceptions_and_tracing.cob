*> cobol2rs: --set trace=yes
identification division.
program-id. tracing.
environment division.
configuration section.
special-names. alphabet mainframe is ebcdic alphabet local is native.
input-output section.
file-control.
    select absent assign to "no-such-file" file status is outcome.
    select notes assign to notes-name organization line sequential.
data division.
file section.
fd absent.
01 absent-record pic x.
fd notes.
01 note-line pic x(5).
working-storage section.
01 outcome pic xx.
01 small pic 9 value 9.
01 none pic 9 value 0.
01 signed pic s99v9 value -4.5.
01 coded pic xx value x"C8F1".
procedure division.
first-part section.
failing.
    add 3 to small
    display small " " function trim (function exception-status) " " function exception-location
    divide none into small on size error display function trim (function exception-status) end-divide
    open input absent
    display function exception-file " " function trim (function exception-statement)
    set last exception to off
    display "[" function trim (function exception-location) "]"
    ready trace.
showing.
    exhibit named small "and" none
    display function abs (signed) " " function max (signed, small) " " function locale-time (130501)
    inspect coded converting mainframe to local
    display coded
    reset trace.
writing.
    move "notes.txt" to notes-name
    open output notes
    write file notes from "hello, world"
    commit
    close notes
    continue after 0.01 seconds
    open input notes
    read notes
    display note-line
    close notes
    stop run.
