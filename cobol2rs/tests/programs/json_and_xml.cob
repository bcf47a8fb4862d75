identification division.
program-id. json-and-xml.
data division.
working-storage section.
01 Basket.
   05 Owner pic x(10) value 'A "b" & c'.
   05 filler pic x.
   05 Total pic s999v99 value -12.5.
   05 Used pic 9 value 2.
   05 Entries occurs 3.
      10 Fruit pic x(5).
01 doc pic x(200).
01 tiny pic x(6).
78 constant-doc value "<stop/>".
01 size-of-doc pic 999.
procedure division.
main.
    move "fig" to Fruit (1)
    move "lime" to Fruit (3)
    json generate doc from Basket count in size-of-doc name of Owner is "who" suppress Used
    display doc (1:size-of-doc)
    xml generate doc from Basket with attributes suppress when spaces
    display function trim (doc)
    json generate tiny from Basket on exception display "short " json-code end-json
    move '{"Basket":{"Total":7.25,"Entries":[{"Fruit":"kiwi"}],"Owner":"Bo"}}' to doc
    json parse doc into Basket not on exception display Owner Total " " Fruit (1) Fruit (3) json-status end-json
    json parse tiny into Basket on exception display "faulty " json-code end-json
    move '<a b="1">x &amp; y<stop/><late/></a>' to doc
    xml parse doc processing procedure on-event on exception display "ended " xml-code end-xml
    xml parse constant-doc processing procedure on-event
    stop run.
on-event.
    display function trim (xml-event) ":" xml-text
    if xml-text = "stop" move -1 to xml-code end-if.
