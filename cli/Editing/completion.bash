# shellcheck shell=bash
# Completion of the monitor command. In ~/.bashrc: source <(monitor completion bash)
_monitor() {
    local current=$2 before=() lines word
    # Bash cuts words at = and :, as in --set N=1 and udp:HOST:PORT, so the line is cut again at its spaces.
    read -ra before <<<"${COMP_LINE:0:COMP_POINT}"
    [[ ${COMP_LINE:COMP_POINT-1:1} == " " ]] || unset "before[${#before[@]}-1]"
    lines=$("${1/#\~/$HOME}" suggest -- "${before[@]:1}" 2>/dev/null) || return
    COMPREPLY=()
    while IFS= read -r word; do
        if [[ $word == "$current"* && ($word != -* || $current == -*) ]]; then
            COMPREPLY+=("$word")
        fi
    done < <(tail -n +2 <<<"$lines")
    if [[ $lines == files* ]]; then
        while IFS= read -r word; do
            COMPREPLY+=("$word")
        done < <(compgen -f -- "$current")
        compopt -o filenames 2>/dev/null
    fi
    return 0
}
complete -F _monitor monitor
