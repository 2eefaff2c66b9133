# shellcheck shell=bash
# The program knows its own commands; app/common/command_help.h describes its answer.
_muster() {
    # shellcheck disable=SC2034  # _init_completion sets them all.
    local cur prev words cword split answer
    _init_completion -s -n : || return
    mapfile -t answer < <("${1/#\~/$HOME}" __complete "${words[@]:1:cword}" 2>/dev/null)
    case ${answer[0]-} in
    files) _filedir ;;
    folders) _filedir -d ;;
    words)
        answer=("${answer[@]:1}")
        COMPREPLY=("${answer[@]%% *}")
        ;;
    esac
}
complete -F _muster muster musterd musterctl muster-radio
