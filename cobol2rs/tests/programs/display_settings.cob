*> cobol2rs: --set pretty-display=no --set dpc-in-data=json --set functions-all=yes --set complex-odo=yes
identification division.
program-id. display-settings.
environment division.
configuration section.
special-names. decimal-point is comma.
data division.
working-storage section.
01 price pic 99v9 value 12,5.
01 doc pic x(30).
01 used pic 9 value 1.
01 row-of-cells value "abcz".
   05 cell pic x occurs 1 to 3 depending on used.
   05 tail pic x.
01 word pic x(4) value z"abc".
01 where-word usage pointer.
procedure division.
    display price
    json generate doc from price
    display trim (doc)
    xml generate doc from price
    display trim (doc)
    display cell (1) tail
    set where-word to address of word
    display content-of (where-word) " " content-of (where-word 2)
    display module-source " " locale-date (20261225)
    stop run.
