#compdef muster musterd musterctl muster-radio
# The program knows its own commands; app/common/command_help.h describes its answer.
local -a answer candidates
answer=("${(@f)$(${~words[1]} __complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)}")
compset -P 1 '--*='
case $answer[1] in
files) _files ;;
folders) _files -/ ;;
words)
    candidates=(${${answer[2,-1]//:/\\:}/ /:})
    _describe 'command, option or value' candidates
    ;;
esac
