# Bash completion for fzndom. Commands, options and their values are read from --help.

_fzndom_value_of() {
    sed -n "s/^  \(-[a-z], \)\{0,1\}$2 \([^ ]*\).*/\2/p; s/^  $2, --[a-z-]* \([^ ]*\).*/\1/p" <<<"$1"
}

_fzndom() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local help commands value choices='' prefix=''
    # Bash makes the = of --option=value a word of its own.
    [[ $word == = ]] && word=''
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    help=$("$1" --help 2>/dev/null) || return
    commands=$(sed -n 's/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")
    if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
        help=$("$1" "${COMP_WORDS[1]}" --help)
    fi
    [[ $previous =~ ^-[a-z-]+$ ]] && value=$(_fzndom_value_of "$help" "$previous")

    if [[ ${value:-} == *'|'* ]]; then
        choices=${value//|/ }
    elif [[ ${value:-} == [0-9]..[0-9] ]]; then
        choices=$(seq "${value%%.*}" "${value##*.}")
    elif [[ ${value:-} == LIST ]]; then
        choices=$(sed -n '/^Families/,/^$/{s/^Families[^:]*://; s/,//g; p}' <<<"$help")
        if [[ $word == *,* ]]; then prefix=${word%,*},; else choices+=' all none auto'; fi
    elif [[ $word == -* ]]; then
        choices=$(sed -n 's/^  \(-[a-z], \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
    elif ((COMP_CWORD == 1)); then
        mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$word" && compgen -f -- "$word")
        return
    fi
    mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$choices" -- "${word#"$prefix"}")
}

complete -o default -o filenames -F _fzndom fzndom
