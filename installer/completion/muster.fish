# The program knows its own commands; app/common/command_help.h describes its answer.
function __muster_complete
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    set -l word (commandline --current-token --cut-at-cursor)
    set -l answer ($words[1] __complete $words[2..] "$word" 2>/dev/null)
    set -l option (string match --regex -- '^--[^=]*=' "$word")
    set -l value (string replace --regex -- '^--[^=]*=' '' "$word")
    switch "$answer[1]"
        case files
            printf '%s\n' "$option"(__fish_complete_path "$value")
        case folders
            printf '%s\n' "$option"(__fish_complete_directories "$value")
        case words
            string replace -- ' ' \t "$option"$answer[2..]
    end
end
complete --command (status basename | string replace .fish '') --no-files --arguments '(__muster_complete)'
