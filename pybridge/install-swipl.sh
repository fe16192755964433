#!/bin/sh
# Makes sure that a SWI-Prolog which janus-swi accepts is on PATH.
#
# Debian 12 packages 9.0.4, which is too old. Debian 13's 9.2.9 runs on Debian 12 when it is
# unpacked rather than installed, and unpacking needs no root. So, except for root on Debian 13,
# who gets the ordinary package, this script unpacks it under /usr/local (root) or ~/.local
# (others). apt fetches and verifies the packages with private lists: the system's stay untouched.
#
# Usage: install-swipl.sh
#        install-swipl.sh --check                 only test for a suitable swipl
#        install-swipl.sh --unpack SUITE FOLDER   only unpack a Debian suite's version, whatever it
#                                                 is, into a new folder, as FOLDER/bin/swipl
set -eu

LEAST_VERSION=90112 # 9.1.12, as the `version` flag spells it
PROLOG_PACKAGES="swi-prolog-core swi-prolog-core-packages swi-prolog-nox"
HOST_PACKAGES="patchelf libedit2 libbsd0" # a relocation tool, and line editing
KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

say() { printf '%s\n' "$@" >&2; }
fail() { say "install-swipl.sh: $1"; shift; [ $# -eq 0 ] || say "$@"; exit 1; }

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    output=$("$@" 2>&1) || { say "$output"; fail "this command failed: $*"; }
}

# In the locale C, swipl cannot start from a folder whose name is not ASCII.
suitable() {
    version=$(LC_ALL=C.UTF-8 "$1" --dump-runtime-variables 2>/dev/null | sed -n 's/^PLVERSION="\([0-9]*\)".*/\1/p')
    [ "${version:-0}" -ge "$LEAST_VERSION" ]
}

os_field() { sed -n "s/^$1=//p" /etc/os-release 2>/dev/null | tr -d '"'; }

refuse_other_system() {
    case "$(uname -s) $(os_field ID) $(os_field ID_LIKE)" in
        Darwin*) cure="brew install swi-prolog" ;;
        FreeBSD*) cure="sudo pkg install swi-pl" ;;
        *ubuntu*) cure="sudo add-apt-repository ppa:swi-prolog/stable && sudo apt-get install swi-prolog-nox" ;;
        *debian*) cure="sudo apt-get install swi-prolog-nox    # needs Debian 13 or newer" ;;
        *fedora* | *rhel*) cure="sudo dnf install swi-prolog" ;;
        *" arch"*) cure="sudo pacman -S swi-prolog" ;;
        *suse*) cure="sudo zypper install swipl" ;;
        *) cure="conda install -c conda-forge swi-prolog    # or see https://www.swi-prolog.org/Download.html" ;;
    esac
    fail "symidl needs SWI-Prolog 9.1.12 or newer, and this script installs it only on Debian 12 and 13." \
        "On this system, run:" "    $cure"
}

# The mirror from which this machine takes its own release.
mirror() {
    # shellcheck disable=SC2016 # apt expands these fields
    apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
        awk -v suite="$host_suite" \
            '($1 == suite || $1 ~ /^(old)*stable$/) && $2 == "main" { print $3 }' | uniq
}

private_apt() {
    apt-get -o Dir::Etc::sourcelist="$work/sources.list" -o Dir::Etc::sourceparts=- \
        -o Dir::Etc::preferences=- -o Dir::Etc::preferencesparts=- -o Dir::State::status=/dev/null \
        -o Dir::State::lists="$work/lists" -o Dir::Cache="$work/cache" -o Dir::Cache::pkgcache=pkgcache.bin \
        -o APT::Default-Release= -o Acquire::Languages=none -o APT::Update::Error-Mode=any "$@"
}

# Other vendors' repositories can look like Debian's, so take the first that Debian's key signed.
fetch_lists() {
    mkdir -p "$work/lists/partial" "$work/cache"
    output="apt's sources name no mirror for $host_suite main."
    for uri in $(mirror); do
        for suite in "$prolog_suite" "$host_suite"; do
            echo "deb [signed-by=$KEYRING] $uri $suite main"
        done | uniq >"$work/sources.list"
        output=$(private_apt update 2>&1) && return
    done
    say "$output"
    fail "could not fetch Debian's package lists." \
        "Check the network, and that debian-archive-keyring is up to date."
}

download_and_unpack() (
    cd "$work"
    set --
    for package in $PROLOG_PACKAGES; do set -- "$@" "$package/$prolog_suite"; done
    for package in $HOST_PACKAGES; do set -- "$@" "$package/$host_suite"; done
    quietly private_apt download "$@"
    for archive in ./*.deb; do dpkg-deb -x "$archive" root; done
)

# Makes the unpacked home independent of its place. janus links against libswipl in lib/ARCH.
relocate() {
    patchelf=$work/root/usr/bin/patchelf
    libraries=$(echo "$unpacked"/lib/*-linux*)
    arch=${libraries##*/}
    for name in libswipl libedit libbsd; do mv "$work"/root/usr/lib/*/"$name".so* "$libraries"; done
    # shellcheck disable=SC2016 # the dynamic loader expands $ORIGIN
    for library in libswipl.so libedit4pl.so libedit.so.2; do
        "$patchelf" --set-rpath '$ORIGIN' "$libraries/$library"
    done
    "$patchelf" --set-rpath "\$ORIGIN/../../lib/$arch" "$unpacked/bin/$arch/swipl"
    # An optional allocator that few machines have.
    "$patchelf" --remove-needed libtcmalloc_minimal.so.4 "$unpacked/bin/$arch/swipl"
    # Built for Debian 13's Python; pip builds the janus that symidl uses.
    rm -rf "$libraries/janus.so" "$unpacked/library/ext/swipy"
    ln -s "$arch/swipl" "$unpacked/bin/swipl"
    quietly "$unpacked/bin/$arch/swipl" -q -g 'make_library_index(swi(library))' -t halt
}

# unpack SUITE. The folder $home appears last, so an interrupted run leaves nothing half installed.
unpack() {
    prolog_suite=$1
    say "Fetching SWI-Prolog from Debian's $prolog_suite packages..."
    mkdir -p "$(dirname "$home")" || fail "cannot make $home."
    work=$(mktemp -d "$home.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    trap 'exit 130' INT TERM HUP
    unpacked=$work/root/usr/lib/swi-prolog
    fetch_lists
    download_and_unpack
    relocate
    mv "$unpacked" "$home"
}

is_taken() { [ -e "$1" ] || [ -L "$1" ]; }
link_is_ours() { case "$(readlink "$link")" in "$home"/*) ;; *) false ;; esac; }

# Whatever is at $home or $link already may be the user's, and stays.
install_under_prefix() {
    is_taken "$home" || unpack trixie
    suitable "$home/bin/swipl" || fail "$home holds no bin/swipl that runs here." \
        "Move it away or remove it, and run this again."
    if is_taken "$link" && ! link_is_ours; then
        programs=$home/bin
        say "Installed $("$home/bin/swipl" --version) in $home. $link is left as it is." \
            "To undo: rm -r '$home'"
    else
        mkdir -p "$programs"
        ln -sf "$home/bin/swipl" "$link"
        say "Installed $("$link" --version) in $home, linked from $link." \
            "To undo: rm -r '$home' '$link'"
    fi
}

install_package() {
    say "Installing Debian's swi-prolog-nox..."
    quietly apt-get update
    quietly env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends swi-prolog-nox
    say "Installed $(/usr/bin/swipl --version)." "To undo: apt-get autoremove swi-prolog-nox"
}

advise_on_path() {
    suitable swipl || say "$programs is not first on your PATH. ./run sees to that itself; for anything else, run" \
        "this now and add it to your shell's profile:" "    export PATH=\"$programs:\$PATH\""
}

case "$# ${1:-}" in
    "0 " | "3 --unpack") ;;
    "1 --check") suitable swipl; exit ;;
    *) say "usage: install-swipl.sh [--check | --unpack SUITE FOLDER]"; exit 2 ;;
esac

if [ $# -eq 0 ] && suitable swipl; then
    say "Using $(swipl --version) at $(command -v swipl)."
    exit
fi

unset SWI_HOME_DIR
umask 022
host_suite=none
[ "$(uname -s)" != Linux ] || host_suite=$(os_field VERSION_CODENAME)
can_unpack() { [ "$host_suite" = bookworm ] || [ "$host_suite" = trixie ]; }

if [ $# -eq 3 ]; then
    case $3 in /*) home=${3%/} ;; *) home=$PWD/${3%/} ;; esac
    ! is_taken "$home" || fail "$home exists already."
    can_unpack || fail "--unpack works only on Debian 12 and 13."
    unpack "$2"
    exit
fi

if [ "$(id -u)" -eq 0 ]; then prefix=/usr/local; else prefix=$HOME/.local; fi
home=$prefix/lib/symidl-swipl
programs=$prefix/bin
link=$programs/swipl

if suitable "$link"; then
    say "Using $("$link" --version) at $link."
elif [ "$host_suite $(id -u)" = "trixie 0" ] && ! suitable /usr/bin/swipl && [ ! -e "$link" ]; then
    install_package
elif can_unpack; then
    install_under_prefix
else
    refuse_other_system
fi
advise_on_path
