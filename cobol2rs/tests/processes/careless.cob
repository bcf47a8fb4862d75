identification division.
program-id. careless.
data division.
working-storage section.
01 answer pic x.
01 place pic 9.
01 choices value "abcd". 05 choice pic xx occurs 2.
screen section.
01 question.
   05 label-text line 3 col 1 value "Which?" reverse-video foreground-color 4.
   05 col + 2 pic x to answer auto underline.
procedure division.
    set label-text attribute background-color to 2
    accept question
    set label-text attribute foreground-color to 6
    move answer to place
    if choice (place) = "ab"
        display "busy" at 0401
        perform forever continue after 0.01 seconds end-perform
    end-if.
