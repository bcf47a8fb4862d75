*> cobol2rs: --dialect elastic
*> args: s2=true last
*> The other usages, devices, calls and waits of Elastic COBOL. The output follows its manual.
program-id. services.
special-names. switch 2 on two-is-on sysout is first-name first-name is second-name page is new-page
    "library" is initial linkage comma is decimal-point.
    select notes assign "notes" line sequential.
    select plain assign "file:folder/notes".
    select listing assign printer.
    select printed assign "-f PRINTER".
    select piped assign "ipcio:cat" status file-state.
    select keyed assign "keyed" indexed access dynamic record key keyed-key with no duplicates
        lock mode manual status file-state.
    select rival assign "keyed" indexed access dynamic record key rival-key lock mode manual status file-state.
fd notes. 01 note-line pic x(3).
fd plain. 01 plain-bytes pic xx.
fd listing. 01 listing-line pic x(3).
fd printed. 01 printed-bytes pic xx.
fd piped. 01 piped-byte pic x.
fd keyed. 01 keyed-key pic x.
fd rival. 01 rival-key pic x.
working-storage section.
77 file-state pic xx.
77 word pic x(4).
77 n pic 99.
77 worker handle of thread.
01 stored.
   05 pic 99 comp-p value 1. 05 pic 99 packed-decimal-i value 2. 05 pic 9 comp-a value 3. 05 pic 9 comp-b value 4.
   05 pic 9 comp-m value 5. 05 pic 99 comp-n value 6. 05 unsigned-short value 7. 05 comp-2-rev value 2.
   05 pic n national value N"a". 05 pic x display-ws value "w".
01 pairs. 05 small pic 9 occurs 2 value 1. 05 large pic 9 occurs 2 value 9.
01 steps. 05 half-steps pic 9v9 occurs 2 value 0,5.
77 cut-to-digits pic 99 comp-x.
$ACUCOBOL
01 like-acu. 05 signed-long value 1. 05 pic x value H"41".
procedure division.
main.
    if two-is-on display function hex-of (stored) " " function hex-of (like-acu) upon second-name end-if
    move 123 to cut-to-digits move cut-to-digits to n display n
    subtract table half-steps from small rounded
    add table small to large on size error display "too large: " pairs end-add
    accept n from argument-number
    display n upon argument-number accept word from argument-value display word
    display "name" upon environment-name display "kept" upon environment-value
    accept word from configuration "name" display word
    accept omitted accept n free console display n
    accept word from system-info display word
    move "xaa" to word move 0 to n inspect word (1:3) tallying n for trailing "a" display n

    call "C$MAKEDIR" using "folder" set file-prefix to "folder"
    open output notes write note-line from "n" close notes
    set environment "FILE_PREFIX" to null
    open input plain read plain display function hex-of (plain-bytes)
    open output listing write listing-line from "p" close listing
    open input printed read printed display function hex-of (printed-bytes)
    open i-o piped write piped-byte from "p" read piped rewrite piped-byte display piped-byte file-state close piped
    open output keyed write keyed-key from "k" null-map is word close keyed
    open i-o keyed with lock open input rival display file-state close keyed
    open i-o keyed mass-update open input rival display file-state close keyed
    open i-o keyed allowing all open i-o rival allowing all
    move "k" to rival-key read keyed with kept lock read rival display file-state
    unlock keyed read rival rewrite rival-key from "k" null-key-map word display file-state
    close keyed rival delete file keyed open input keyed display file-state

    call "counter" cancel all cancel sort call "counter" cancel "counter" call "counter"
    set configuration "CODE-SUFFIX" to "er" call "count" set configuration "CODE-SUFFIX" to null

    perform thread guarded handle in worker
    perform guarded
    perform thread handle in worker receive word from any thread end-perform
    wait for thread worker before time 1 status in file-state display file-state
    send "stop" to thread worker
    wait for thread worker status in file-state display file-state
    lock thread set thread priority to 1 unlock thread
    note nothing here is run.
    display "bottom" at 2501
    accept n from screen lines display n at 2401
    stop run.
guarded. synchronized
    display "in"
    perform 500 times continue end-perform call "C$SLEEP" using 0,001
    display "out"
    exit paragraph.
end program services.

program-id. counter is resident.
77 calls pic 9 value 0.
procedure division.
counting section.
    add 1 to calls display "calls " calls
    exit section.
end program counter.
