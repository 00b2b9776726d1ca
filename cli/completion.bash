# Bash completion for spinlift: its verbs, the flags of each verb, and the values of each flag.

_spinlift_flags() {
    local reading='--frame --transpose --key --columns --carry --keep-going'
    local lifting='--as --order --basis --adjacent --rigid --blades --sign-log'
    echo --signature --metric --first-axis --to --digits --output --help
    [[ $1 == polar ]] || echo --gram
    case $1 in
    lift) echo "$reading $lifting" --method --pin --proper --continuous --nearest --steps --tol --invert ;;
    cover) echo "$reading" --given --order --basis --pin --rigid --tol --invert ;;
    polar) echo "$reading" --as --given --basis --proper --nearest --tol ;;
    log) echo "$reading" --rigid --proper --nearest --tol ;;
    exp) echo "$reading" --rigid ;;
    fit) echo "$lifting" --frame --key --columns ;;
    basis) echo --basis ;;
    eval) echo --frame --keep-going ;;
    random) echo --frame --rigid --count --seed --rapidity ;;
    esac
}

_spinlift() {
    local verb=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local choices='' files=''
    # Bash splits --to=csv into three words.
    [[ $word == = ]] && word=
    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}
    if ((COMP_CWORD == 1)); then
        choices='lift cover polar log exp fit basis eval random --help --version'
    else
        case $verb:$flag in
        polar:--as) choices='rotor compact full' ;;
        polar:--given) choices='compact full' ;;
        *:--as | *:--given) choices='rotor factors compact full quaternion dual-quaternion tum' ;;
        *:--order) choices='wxyz xyzw' ;;
        *:--method) choices='givens polar' ;;
        *:--to) choices='text json csv npy rows' ;;
        *:--basis) choices='dirac weyl majorana jordan-wigner' files=yes ;;
        *:--first-axis) choices='0 1' ;;
        *:-o | *:--output | *:--frame | *:--gram) files=yes ;;
        *:-s | *:--signature | *:--metric | *:--blades | *:--tol | *:--columns) ;;
        *:--key | *:--carry | *:--digits | *:--count | *:--seed | *:--rapidity) ;;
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
