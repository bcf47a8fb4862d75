*> cobol2rs: --dialect acu --set compatibility=icobol
*> The mode for ICOBOL. The output follows the manual.
*> env: LINES=6
*> env: COLUMNS=30
program-id. general.
file-control.
    select people assign to "people" indexed access dynamic record key person-number alternate key town
        file status people-status.
    select again assign to "people" indexed access dynamic record key again-number alternate key again-town
        file status people-status.
    select copies assign to "copies".
i-o-control.
    same area for people copies.
file section.
fd people.
01 person.
    05 person-number pic 9.
    05 town pic x(4).
fd again.
01 again-person.
    05 again-number pic 9.
    05 again-town pic x(4).
fd copies.
01 copied pic x(5).
working-storage section.
77 people-status pic xx.
77 key-text pic x(4).
01 unpadded.
    05 pic x.
    05 pic s9(9) comp sync.
77 bytes pic 9.
screen section.
01 heading-line.
    05 line 1 column 1 value "one".
    05 column plus 1 value "two".
    05 value "three".
procedure division.
declaratives.
locked section.
    use after error procedure on again.
end declaratives.
main section.
    display heading-line
    open output people
    write person from "1Bern"
    write person from "2Bern"
    display people-status line 2 " " copied
    write person from "3Chur"
    close people
    open i-o people again
    read people next with lock
    read people next with lock
    read people next
    perform varying again-number from 1 by 1 until again-number > 3
        read again with lock
        display people-status line 3 column again-number * 3
    end-perform
    accept omitted line 4
    accept key-text from escape key
    move length of unpadded to bytes
    display key-text line 4 "|" bytes.
