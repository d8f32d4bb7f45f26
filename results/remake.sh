#!/bin/sh
# Remakes the measurements in this directory with "mulsat bench".
# An interrupted suite resumes. To measure afresh, delete its runs.csv.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
suites='headline general miters circuits optimised smt commutativity distributivity square associativity cross search resolution wide cores'

usage() {
	cat <<END
usage: $0 SUITE|all [INSTANCES]

Suites: $suites
All but "cores" use one core, so they can run side by side.
INSTANCES holds general/, miters/, circuits/, optimised/, smt/ and field/
(default ../shared/instances). "optimised" needs berkeley-abc.

Environment:
  MULSAT   the command to measure (default: built from this checkout)
  OUT      where the suites' directories go (default: beside this script)
  TIMEOUT  a time limit to use in place of each suite's own
END
}

if [ $# -lt 1 ] || [ $# -gt 2 ]; then
	usage >&2
	exit 2
fi
case $1 in
-h | --help)
	usage
	exit 0
	;;
all) chosen=$suites ;;
*) chosen=$(echo "$suites" | tr ' ' '\n' | grep -Fx -e "$1") || {
	echo "$0: no suite is named '$1'; choose from: all $suites" >&2
	exit 2
} ;;
esac
instances=${2:-$here/../../shared/instances}
out=${OUT:-$here}

for suite in $chosen; do
	case $suite in
	general | miters | circuits | optimised | smt) needed=$instances/$suite ;;
	wide) needed=$instances/circuits ;;
	cores) needed=$instances/miters ;;
	*) continue ;;
	esac
	if [ ! -d "$needed" ]; then
		echo "$0: $needed is not a directory: give the instances' directory after the suite" >&2
		exit 2
	fi
done

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
trap 'exit 130' INT TERM
if [ -z "${MULSAT:-}" ]; then
	MULSAT=$build/mulsat
	CGO_ENABLED=0 go build -C "$here/.." -buildvcs=auto -o "$MULSAT" ./cmd/mulsat
fi

# bench scaling|files LIMIT SOLVERS ARGUMENT... adds runs to the suite in hand.
bench() {
	kind=$1 limit=$2 solvers=$3
	shift 3
	"$MULSAT" bench "$kind" --timeout "${TIMEOUT:-$limit}" --solvers "$solvers" --out "$out/$suite" "$@"
}

# family IDENTITY MULTIPLIERS FLAG... measures an identity on each multiplier or pair.
family() {
	identity=$1 multipliers=$2
	shift 2
	for multiplier in $multipliers; do
		bench scaling 10s count,kissat,cadical,gini,count+proof,strip+proof,order+proof \
			--mul "$multiplier" --bits 3..10,12,16,24,32,48,64,96,128 "$@" "$identity"
	done
}

# optimise DIRECTORY FILE... writes each circuit as five of ABC's scripts leave it.
optimise() {
	into=$build/$1
	shift
	mkdir -p "$into"
	for file in "$@"; do
		for script in resyn2 resyn3 dc2 syn2 lut6; do
			case $script in
			resyn2) steps='balance; rewrite; refactor; balance; rewrite; rewrite -z; balance; refactor -z; rewrite -z; balance' ;;
			resyn3) steps='balance; resub; resub -K 6; balance; resub -z; resub -z -K 6; balance; resub -z -K 5; balance' ;;
			dc2) steps=dc2 ;;
			syn2) steps='&get -n; &syn2; &put' ;;
			lut6) steps='dch; if -K 6; mfs' ;;
			esac
			berkeley-abc -q "strash; $steps; strash; write_aiger \"$into/$(basename "$file" .aig)-$script.aig\"" "$file" >/dev/null
		done
	done
}

run() {
	paper='array diagonal booth wallace'
	circuits=$instances/circuits
	case $suite in
	headline)
		bench scaling 20s count,vanilla,kissat,cadical,gini --bits 4..12,16,24,32,48,64,96,128,192,256 'x*y == y*x'
		bench scaling 30s count+proof,strip+proof,order+proof,vanilla+proof,kissat+proof \
			--check-timeout 60s --bits 4..12,14,16,24,32,48,64,96,128 'x*y == y*x'
		;;
	general)
		bench files 60s vanilla,auto,gini,minisat,kissat,cadical,vanilla+proof "$instances/general"
		;;
	miters)
		bench files 15s auto,kissat,cadical,gini,auto+proof "$instances/miters"
		;;
	cores)
		bench scaling 60s count+proof,count+proof+cores --bits 32,64,128 'x*y == y*x'
		bench files 60s simulate,simulate+cores,auto,auto+cores "$instances"/miters/lec_*K*
		;;
	search)
		bench scaling 60s vanilla,order,strip,kissat --bits 4..16 'x*y == y*x'
		;;
	resolution)
		bench scaling 180s strip+proof,kissat+proof --bits 11 'x*y == y*x'
		bench scaling 300s strip+proof --bits 12,16 'x*y == y*x'
		bench scaling 300s strip+proof --mul array,diagonal --bits 16,24 'x*y == x*y'
		bench scaling 120s strip+proof,vanilla+proof --mul wallace --bits 10 'x*y == y*x'
		bench scaling 240s strip+proof,vanilla+proof --bits 8 'x*(y+z) == x*y + x*z'
		bench scaling 240s order,vanilla --bits 9,10 'x*y == y*x'
		;;
	wide)
		for pair in array,booth array,wallace array,dadda booth,dadda; do
			bench scaling 120s count+proof --mul $pair --bits 16,32,64 'x*y == x*y'
		done
		bench files 300s auto+proof "$circuits/aoki64-unsigned" "$circuits/other/btor64.aig"
		bench files 300s auto+proof --spec signed "$circuits/aoki64-signed"
		;;
	circuits)
		bench files 10s auto,amulet,kissat,cadical,gini "$circuits/aoki64-unsigned" "$circuits/revsca" "$circuits/other"
		bench files 10s auto,amulet,kissat,cadical,gini --spec signed "$circuits/aoki64-signed"
		bench files 30s auto+proof "$circuits/revsca" "$circuits/other/abc16.aig" "$circuits/other/btor2faulty.aig"
		;;
	optimised)
		optimise revsca "$circuits"/revsca/16bit-*.aig
		for name in sp-ar-rc sp-wt-cl sp-dt-lf bp-ar-rc bp-ct-bk bp-wt-ks; do
			optimise aoki64 "$circuits/aoki64-unsigned/$name.aig"
		done
		bench files 10s auto,amulet,abc-cec,auto+proof "$build/revsca"
		bench files 20s auto,amulet,abc-cec "$build/aoki64" "$instances"/optimised/aoki64-* "$instances/optimised/epfl-multiplier.aig"
		;;
	smt)
		bench files 10s auto,bitwuzla,z3 "$instances/smt/hard" "$instances"/field/*.smt2
		;;
	commutativity) family 'x*y == y*x' "$paper" ;;
	distributivity) family 'x*(y+z) == x*y + x*z' "$paper" ;;
	square) family 'x*(x+1) == x^2 + x' "$paper" ;;
	associativity) family '(x*y)*z == x*(y*z)' "$paper" --truncate ;;
	cross) family 'x*y == x*y' 'array,diagonal array,booth array,wallace' ;;
	esac
}

for suite in $chosen; do
	echo "== $suite"
	run
done
