*> cobol2rs: --dialect elastic
*> The other words that the manual has for the phrases of screens.
*> env: LINES=6
*> env: COLUMNS=30
program-id. spellings.
special-names. console is tube.
working-storage section.
77 shown pic x(3) value "out".
77 typed pic x(3).
77 width pic 99.
01 digits value "123".
    05 digit pic 9 occurs 3.
screen section.
01 form-screen.
    05 row 1 column 2 cells pic x(3) source shown bright visible = 1.
    05 at 0204 pic x(3) object typed automatic no tab no prompt before procedure nulls.
    05 line 3 col 1 value "[" no highlight.
    05 pic 9 occurs 3 from table digit dim.
    05 graphical.
        10 label "never" line 4.
        10 value "nor this" line 4.
procedure division.
    set screen lines 5
    set screen size 20
    display screen size 18 on exception continue end-display
    accept width from columns
    display screen lines 0 on exception display "too few" line 5 end-display end-display
    display form-screen
    accept form-screen
    accept shown line 4 only pfkeys 1 2 from tube
    display typed shown line 4 column 10 upon tube
    display width line 5 column 10.
