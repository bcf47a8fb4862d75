*> cobol2rs: --dialect acu --set compatibility=rm
*> The mode for RM/COBOL. The output follows the manual.
*> env: LINES=10
*> env: COLUMNS=30
program-id. ryan.
file-control.
    select notes assign to "notes".
    select raw assign to "notes" binary sequential.
    select listing assign to printer.
    select listed assign to "LISTING".
file section.
fd notes.
01 note-line pic x(3).
fd raw.
01 raw-bytes pic x(4).
fd listing.
01 listing-line pic x(6).
fd listed.
01 listed-line pic x(6).
working-storage section.
77 amount pic s9(4) comp value -12.
77 edited pic zzz9 value 7.
77 first-code pic xx.
77 second-code pic xx.
77 bytes pic 9.
procedure division.
    display "top" erase
    display "second" " line"
    display "indented" position 5
    display "!" position 0
    display "IN" no advancing
    display "<" amount convert ">" edited convert ">"
    accept first-code
    accept second-code position 5 tab no bell
    move length of amount to bytes
    display first-code second-code bytes
    open output notes listing
    write note-line from "abc"
    write listing-line from "paper" before 1
    close notes listing
    open input raw listed
    read raw
    read listed
    if raw-bytes (4:1) = x"0A" display "text on " listed-line.
