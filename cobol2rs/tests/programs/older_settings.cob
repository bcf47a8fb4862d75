*> cobol2rs: --set perform-osvs=yes --set sticky-linkage=yes --set filename-mapping=no --set write-after=yes
*> env: notes=/no/such/folder/notes
*> env: COB_SYNC=1
identification division.
program-id. older-settings.
environment division.
input-output section.
file-control.
    select notes assign to "notes" organization line sequential.
data division.
file section.
fd notes.
01 note-line pic x(5).
working-storage section.
01 word pic x(5) value "first".
01 details.
   05 file-size pic x(8) comp-x.
   05 filler pic x(8).
01 shown pic 99.
procedure division.
main.
    perform outer thru outer-exit 2 times
    display "back in main"
    call "echo" using word
    move "later" to word
    call "echo"
    open output notes
    write note-line from word
    call "CBL_CHECK_FILE_EXIST" using "./notes" details
    move file-size to shown
    display "written before CLOSE: " shown
    close notes
    stop run.
outer.
    display "outer"
    perform inner
    display "after inner".
outer-exit.
    display "outer exit".
stray.
    display "fell through".
inner.
    display "inner"
    go to outer-exit.
end program older-settings.

identification division.
program-id. echo.
data division.
linkage section.
01 given pic x(5).
procedure division using given.
    display given " from " function module-caller-id
    goback.
end program echo.
