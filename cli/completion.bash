# Bash completion for spinlift: its verbs, the flags of each verb, and the values of each flag.

_spinlift_flags() {
    local reading='--transpose --columns --keep-going'
    echo --signature --metric --to --digits --output --help
    [[ $1 == random ]] || echo --first-axis
    case $1 in
    lift) echo "$reading" --as --order --basis --method --pin --rigid --continuous --nearest \
        --blades --sign-log --steps --tol ;;
    cover) echo "$reading" --given --order --basis --pin --rigid --tol ;;
    polar) echo "$reading" --as --given --basis --nearest --tol ;;
    log) echo "$reading" --rigid --nearest --tol ;;
    exp) echo "$reading" --rigid ;;
    basis) echo --basis ;;
    eval) echo --frame --gram --keep-going ;;
    random) echo --rigid --count --seed --rapidity ;;
    esac
}

_spinlift() {
    local verb=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local choices='' files=''
    # Bash splits --to=csv into three words.
    [[ $word == = ]] && word=
    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}
    if ((COMP_CWORD == 1)); then
        choices='lift cover polar log exp basis eval random --help --version'
    else
        case $verb:$flag in
        polar:--as) choices='rotor compact full' ;;
        polar:--given) choices='compact full' ;;
        *:--as | *:--given) choices='rotor factors compact full quaternion' ;;
        *:--order) choices='wxyz xyzw' ;;
        *:--method) choices='givens polar' ;;
        *:--to) choices='text json csv npy' ;;
        *:--basis) choices='dirac weyl majorana' files=yes ;;
        *:--first-axis) choices='0 1' ;;
        *:-o | *:--output | *:--frame | *:--gram) files=yes ;;
        *:-s | *:--signature | *:--metric | *:--blades | *:--tol | *:--columns) ;;
        *:--digits | *:--count | *:--seed | *:--rapidity) ;;
        *)
            if [[ $word == -* ]]; then
                choices=$(_spinlift_flags "$verb")
            elif [[ $verb != basis && $verb != eval && $verb != random ]]; then
                files=yes
            fi
            ;;
        esac
    fi
    mapfile -t COMPREPLY < <(
        compgen -W "$choices" -- "$word"
        [[ -z $files ]] || compgen -f -- "$word"
    )
}

complete -o filenames -F _spinlift spinlift
