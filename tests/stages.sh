# shellcheck shell=bash
# The scripts that run tests are made of stages: stage TITLE SECONDS COMMAND…
# A stage that fails, or is not done in time, ends the script. It leaves no process behind.

# Drivers of browsers, and Wine, leave their process group. They keep their environment, though.
end_processes_marked() {
  local file
  for file in $(grep -lszE "^TFAE_STAGES=.*<$1>" /proc/[0-9]*/environ || true); do
    kill -KILL "${file//[^0-9]/}" 2> /dev/null || true
  done
}

stage() {
  local title=$1 limit=$2 mark=$$-$RANDOM status=0
  shift 2
  printf '\n=== %s (after %d s)\n' "$title" "$SECONDS"
  # A shell of its own keeps `set -e` in force, which bash turns off on the left of `||`.
  TFAE_STAGES="${TFAE_STAGES:-}<$mark>" timeout --kill-after=10 "$limit" \
    bash -euo pipefail -c "$(declare -f); \"\$@\"" stage "$@" < /dev/null &
  # shellcheck disable=SC2064
  trap "end_processes_marked $mark; exit 130" INT TERM
  wait $! || status=$?
  trap - INT TERM
  end_processes_marked "$mark"
  case $status in
    0) return ;;
    124 | 137) echo "FAILED: \"$title\" was stopped, at or before its limit of $limit s." >&2 ;;
    *) echo "FAILED: \"$title\" ended with code $status." >&2 ;;
  esac
  exit 1
}

# A build keeps only one core busy for much of its time, so some stages run beside the script's own:
# in_background COMMAND… starts a job. finish_background waits for the newest job that is left,
# shows what it printed, and fails if it did.
in_background() {
  local log
  log=$(mktemp)
  background_logs+=("$log")
  background_mark=${background_mark:-$$-$RANDOM}
  trap 'end_processes_marked "$background_mark"; rm -f "${background_logs[@]}"' EXIT
  TFAE_STAGES="${TFAE_STAGES:-}<$background_mark>" \
    bash -euo pipefail -c "$(declare -f); \"\$@\"" background "$@" > "$log" 2>&1 &
  background_processes+=($!)
}

finish_background() {
  local status=0
  wait "${background_processes[-1]}" || status=$?
  printf '\n=== In the background (done after %d s)\n' "$SECONDS"
  cat "${background_logs[-1]}"
  rm "${background_logs[-1]}"
  unset 'background_processes[-1]' 'background_logs[-1]'
  [ $status = 0 ] || exit 1
}
