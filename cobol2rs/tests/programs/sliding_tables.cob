*> cobol2rs: --set odo-slide=yes
identification division.
program-id. sliding-tables.
data division.
working-storage section.
01 rows pic 9 value 2.
01 cells pic 9 value 2.
01 used pic 9 value 3.
01 grid.
   05 row-of-grid occurs 0 to 3 depending on rows.
      10 cell pic x occurs 0 to 4 depending on cells.
      10 row-sum pic 99.
   05 tail.
      10 total pic 999.
         88 is-large value 50 thru 999.
      10 mark pic x.
01 word pic lx(8) depending on used.
procedure division.
    move "ab11cd22000!" to grid
    add row-sum (1) row-sum (2) to total
    display grid " " function length (grid) " " cell (2, 1) " " tail
    move total to row-sum (2)
    set is-large to true
    if is-large display grid end-if
    move 1 to rows
    initialize tail
    move cell (1, 2) to mark
    display grid " " length of grid
    move "parrots" to word
    display word "|"
    move 5 to used
    display word "|" function length (word)
    stop run.
