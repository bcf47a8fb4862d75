*> cobol2rs: --dialect elastic --set assert=yes
*> env: COB_CURRENT_DATE=2024/03/09 14:05:07
*> exit: 10
program-id. elastic.
special-names. numeric sign is leading separate.
    select absent assign "line:absent.txt".
fd absent.
01 absent-line pic x.
working-storage section.
78 edition value 3.
/* A comment
   of two lines. */
001 stored.
   05 pic s9 value -1. | a comment
   05 pic s9(3) comp value 12.
   05 pic 99 binary-rev value 1.
   05 pic sx comp-x value -2.
   05 half float value 0.5.
   05 pic x.
$DATATYPE COMP=COMP-D
   05 pic 99 comp value 78.
01 greeting value D"072" & O"151" & %041.
01 copied like greeting.
01 due format of timestamp value "2024-01-31-23.30.00.000000".
01 i pic 9.
01 stock numeric-hashtable.
01 bolts pic s99 comp-3 value 40.
procedure division.
$IF edition * 2 > 5
    display function hex-of (stored) " " greeting " " length of copied " " Q#17
$ELSE
$ERROR too old
$ENDIF
D   display "debugging"
    display half " " function sqrt (4) " " function exp10 (9) " " function mean (1 2) " " function atan2 (0 1)
    display function add-duration (due months 1 hours 1) " " function convert-date-time (due date)
    display function find-duration (due "2024-03-30" months) " " function extract-date-time (due "$w %D %r")
    display function soundex ("Ashcraft") " " function url-decode (function url-encode ("a b&c")) " " function line
    display current-date " " current-time
    open input absent
    read absent
    perform varying i from 1 by 1 until i > 2
        if i = 1 exit to test of perform end-if
        display i
    end-perform
    assert i = 3 as "the loop ends"
    call "ping" using i
    set stock ("bolts") to bolts
    set stock (i) to value bolts
    move -7 to stock ("bolts")
    compute i = stock (0) / 10
    perform 1 times display bolts " " stock ("bolts") " " stock (0) " " i.
    goback with error status.
end program elastic.
program-id. ping.
linkage section.
01 left-over pic 9.
procedure division using left-over.
    if left-over > 0 call "pong" using left-over end-if.
end program ping.
program-id. pong.
linkage section.
01 left-over pic 9.
procedure division using left-over.
    subtract 1 from left-over
    display "pong " left-over
    call "PING" using left-over.
end program pong.
