# Completion of the monitor command. In ~/.zshrc, after compinit: source <(monitor completion zsh)
_monitor() {
    local -a lines offered
    lines=("${(@f)$(${~words[1]} suggest -- "${(@Q)words[2,CURRENT-1]}" 2>/dev/null)}")
    offered=("${(@)lines[2,-1]}")
    [[ $PREFIX == -* ]] || offered=("${(@)offered:#-*}")
    compadd -a offered
    [[ $lines[1] == files ]] && _files
    return 0
}
compdef _monitor monitor
