*> cobol2rs: --dialect acu
*> exit: 1
*> Sorts that fail, and a record shorter than a sort allows. The output follows the manual.
program-id. no-keys.
environment division.
input-output section.
file-control.
    select work assign to sort.
    select guarded assign to sort file status is guarded-status.
    select names assign to "names" line sequential.
    select absent assign to "absent" line sequential.
data division.
file section.
sd work.
01 work-record pic x(8).
sd guarded.
01 initials pic xx.
fd names.
01 word pic x(8).
fd absent.
01 nothing pic x(8).
working-storage section.
01 sort-keys pic x(7) value low-values.
01 guarded-status pic xx.
procedure division.
declaratives.
sort-errors section.
    use after error procedure on guarded.
    display "use " guarded-status upon sysout.
input-errors section.
    use after error procedure on absent.
    display "no input" upon sysout.
end declaratives.
main section.
start-up.
    sort guarded key area is sort-keys input procedure idle output procedure idle
    perform show-outcome
    sort guarded ascending initials using absent output procedure idle
    perform show-outcome
    open output names
    write word from "zebrafin"
    write word from "antelope"
    close names
    sort guarded ascending initials using names giving names
    perform show-outcome
    open input names
    perform 2 times
        read names end-read
        display word "|" upon sysout
    end-perform
    sort work key area is sort-keys input procedure idle output procedure idle
    stop run.
idle.
    display "sorting" upon sysout.
show-outcome.
    if sort-return = 0 display "sorted " guarded-status upon sysout else display "failed" upon sysout.
