*> cobol2rs: --dialect acu
*> A text terminal takes the CHARACTER one of two screens.
*> env: LINES=7
*> env: COLUMNS=30
program-id. twins.
file-control.
    select slots assign to "slots" relative access random key is slot.
file section.
fd slots.
01 slot-record pic x(3).
working-storage section.
77 slot pic 9 value 3.
77 typed pic x(3).
77 ending pic 999.
screen section.
01 question graphical.
    05 entry-field using typed line 1.
01 question character.
    05 line 1 value "Code ".
    05 pic x(3) using typed.
    05 push-button "OK" graphical line 2.
procedure division.
    display question
    accept question
        on escape ending move "esc" to typed
        not on escape move function upper-case (typed) to typed
    end-accept
    open output slots for lock
    write slot-record from typed
    close slots
    open input slots
    read slots
    display message box "aéééééééééééééééééééééééé"
    display slot slot-record line 3.
