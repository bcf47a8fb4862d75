identification division.
program-id. report-repeats.
environment division.
input-output section.
file-control.
    select paper assign to "paper.txt".
    select proof assign to "paper.txt" organization line sequential.
data division.
file section.
fd paper report is sales.
fd proof.
01 proof-line pic x(40).
working-storage section.
01 region pic x(5) value "North".
01 amounts value "010020030".
   05 amount pic 999 occurs 3.
01 minus-zero pic s99 value -0.
report section.
rd sales control region page limit 6 lines.
01 type control heading region or page line plus 1.
   05 column center 10 pic x(5) source region.
   05 column right 20 pic xxx value "end".
01 quarter.
   03 type detail line plus 1.
      05 column 1 pic zz9 occurs 3 step 5 varying m source amount (m).
      05 mark column 20, 22 pic x value "-".
   03 line plus 1.
      05 column 3 occurs 2.
         10 column plus 1 pic x value "<".
         10 column plus 1 pic x value ">".
procedure division.
    open output paper
    initiate sales
    move "*" to mark (2)
    perform 3 times generate quarter end-perform
    terminate sales
    close paper
    open input proof
    perform forever
        read proof at end exit perform end-read
        display function trim (proof-line trailing) "|"
    end-perform
    close proof
    delete file proof
    delete file proof
    display minus-zero (1:)
    stop run.
