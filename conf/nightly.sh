#!/usr/bin/env bash
# A nightly reanalysis: run a job, compare it with the last good result, and keep the new one.
#   conf/nightly.sh COMMAND JOB_FILE FOLDER [OPTION...]
# Any options go to the command. WINNOW names the launcher, by default the one beside this folder.
#
# The exit status is 0 if all is well, and 3 if a check has failed or findings were lost.
# Any other status is that of a run that could not be made.
set -euo pipefail
command=$1 job=$2 folder=$3
winnow=${WINNOW:-$(dirname "${BASH_SOURCE[0]}")/../bin/winnow}

# Each night has a folder of its own, so no earlier result is ever replaced.
mkdir -p "$folder"
night=$(mktemp -d "$folder/$(date -u +%Y-%m-%d)-XXX")
chmod +rx "$night"

# If a check fails, the script ends here. The result is there to look at, but it is not kept as good.
"$winnow" "$command" --config "$job" --strict --output "$night/result" "${@:4}"

# On the first night there is nothing to compare with. Use --fail-on any to hear of new findings too.
status=0
if [[ -e $folder/last-good ]]; then
  "$winnow" compare "$folder/last-good/result" "$night/result" --fail-on lost --output "$night/changes" || status=$?
fi

# A result that has passed its checks is good even if findings were lost, so each loss is reported once.
if ((status == 0 || status == 3)); then
  ln -sfn "$(basename "$night")" "$folder/last-good"
fi
exit "$status"
