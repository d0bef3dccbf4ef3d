#compdef docketry
_docketry() {
  local -a whole open
  local word about
  docketry __complete -- "${(@Q)words[2,CURRENT]}" 2>/dev/null | while IFS=$'\t' read -r word about; do
    if [[ $word == *= ]]; then open+=("$word"); else whole+=("${word//:/\\:}${about:+:$about}"); fi
  done
  (( $#whole + $#open )) || { _files; return }
  compadd -S '' -a open
  _describe docketry whole
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _docketry docketry
