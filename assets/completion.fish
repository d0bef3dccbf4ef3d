function __docketry
    set -l current (commandline -ct)
    set -l words (commandline -opc)
    set -e words[1]
    set -l found (docketry __complete -- $words "$current" 2>/dev/null)
    if set -q found[1]
        printf '%s\n' $found
    else
        __fish_complete_path "$current"
    end
end
complete -c docketry -f -a '(__docketry)'
