*> A program that declares XML-TEXT itself gets each event's text there, cut or padded to its size.
program-id. own-text.
working-storage section.
01 doc pic x(30) value "<pear>conference</pear>".
01 xml-text pic x(6).
procedure division.
main.
    xml parse doc processing procedure on-event
    stop run.
on-event.
    if xml-event = "START-OF-ELEMENT" or "CONTENT-CHARACTERS" display "[" xml-text "]" end-if.
