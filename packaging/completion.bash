# Bash completion for hopflab. The build appends _hopflab_words, from the program's own tables.

# Adds the words that begin with $current.
_hopflab_offer() {
    local word
    while IFS= read -r word; do
        COMPREPLY+=("$word")
    done < <(compgen "$@" -- "$current")
}

_hopflab_offer_list() {
    _hopflab_offer -W "$(_hopflab_words "$@")"
}

# Adds folders, and the files that match the pattern, if there is one.
_hopflab_offer_files() {
    compopt -o filenames 2>/dev/null
    _hopflab_offer -d
    local file
    while IFS= read -r file; do
        # shellcheck disable=SC2053 # a pattern
        [[ -n $1 && ! -d $file && $file == $1 ]] && COMPREPLY+=("$file")
    done < <(compgen -f -- "$current")
}

_hopflab_offer_value() {
    case $1 in
    FORMAT) _hopflab_offer_list formats ;;
    FILE) _hopflab_offer_files '*' ;;
    DIR) _hopflab_offer_files '' ;;
    *'|all') _hopflab_offer -W all ;;
    NAME=* | VAR=*)
        compopt -o nospace 2>/dev/null
        [[ $1 == VAR=* ]] || _hopflab_offer_list parameters "$operand"
        [[ $1 == NAME=* ]] || _hopflab_offer_list variables "$operand"
        ;;
    esac
}

_hopflab_offer_operand() {
    case $1 in
    MODEL | NAME) _hopflab_offer_list models ;;
    PAPER) _hopflab_offer_list papers ;;
    COMMAND) _hopflab_offer_list swept ;;
    esac
    case $1 in
    MODEL | PAPER) _hopflab_offer_files '*.[yY]*[mM][lL]' ;;
    esac
}

_hopflab() {
    local command=${COMP_WORDS[1]} current=${COMP_WORDS[COMP_CWORD]} operand='' wanted='' word
    local inner=$command # the one that is swept, if any
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _hopflab_offer -W "$(_hopflab_words commands) help --help --version"
        return 0
    elif [[ $command == help ]]; then
        ((COMP_CWORD > 2)) || _hopflab_offer_list commands
        return 0
    fi
    # Bash makes words of = and :, so "--vary tau=0:1" is six. `wanted` is the value that is due.
    for word in "${COMP_WORDS[@]:2:COMP_CWORD-2}"; do
        if [[ $word == [=:] ]]; then
            wanted=${wanted:-REST}
        elif [[ $word == --* ]]; then
            wanted=$(_hopflab_words value "$command" "$word")
            wanted=${wanted:-$(_hopflab_words value "$inner" "$word")}
        elif [[ -n $wanted ]]; then
            wanted=''
        elif [[ $(_hopflab_words operand "$inner") == COMMAND ]]; then
            inner=$word
        else
            operand=$word
        fi
    done
    if [[ $current == [=:] ]]; then
        current='' wanted=${wanted:-REST}
    fi
    if [[ -n $wanted ]]; then
        _hopflab_offer_value "$wanted"
    elif [[ $current == -* || -n $operand ]]; then
        _hopflab_offer_list options "$command"
        [[ $inner == "$command" ]] || _hopflab_offer_list options "$inner"
    else
        _hopflab_offer_operand "$(_hopflab_words operand "$inner")"
    fi
    return 0
}

complete -F _hopflab hopflab

