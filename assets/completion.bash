_docketry() {
  local line=${COMP_LINE:0:COMP_POINT} words candidate
  # Bash also splits words at : and =, which refs and fields hold, so the line is split again.
  read -ra words <<<"$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  local current=${words[${#words[@]}-1]}
  local lead=${current%"${current##*[:=]}"}
  COMPREPLY=()
  while IFS=$'\t' read -r candidate _; do
    printf -v candidate %q "${candidate:${#lead}}"
    COMPREPLY+=("$candidate")
  done < <(docketry __complete -- "${words[@]:1}" 2>/dev/null)
  [[ ${COMPREPLY[0]} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _docketry docketry
