# Completion of the monitor command. In ~/.config/fish/config.fish: monitor completion fish | source
function __monitor_suggest
    set -l before (commandline -opc)
    set -l current (commandline -ct)
    set -l lines ($before[1] suggest -- $before[2..] 2>/dev/null)
    if string match -q -- '-*' "$current"
        string match -- '-*' $lines[2..]
    else
        string match -v -- '-*' $lines[2..]
        if test "$lines[1]" = files
            __fish_complete_path "$current"
        end
    end
end
complete -c monitor -f -a '(__monitor_suggest)'
