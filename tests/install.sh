#!/usr/bin/env bash
# usage: tests/install.sh BUILD
# Installs from the source archive, deletes that tree, and uses what was installed. To save time,
# the tree is given the objects that BUILD already has.
# shellcheck disable=SC2317 # functions are called through `check`
set -euo pipefail
root=$PWD build=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
home="$work/my home" stage=$work/stage tree=$work/tree
prefix=$home/.local
unset MAKEFLAGS MAKELEVEL BUILD DESTDIR LD_LIBRARY_PATH
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
version=$(sed -n 's/.*define HL_VERSION "\(.*\)"/\1/p' include/hopflab.h)
passed=0 failed=0

check() {
    set +e
    (set -ex && "$1") >"$work/log" 2>&1
    local status=$?
    set -e
    if ((status == 0)); then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $1" && tail -n 30 "$work/log"
    fi
}

in_tree() {
    make -s -C "$tree" "$@"
}

# The lines of the first code block of this language in a page of the manual.
block() {
    awk -v start='```'"$2" '$0 == start { on = 1; next } on && /^```/ { exit } on' "$root/docs/$1"
}

proves_and_draws() {
    rm -f figure.png
    "$1" hopf hutchinson --vary tau=0:2 --certify --format csv --plot figure.png >table.csv
    grep '^1.570796327,.*,proved$' table.csv
    head -c 4 figure.png | grep PNG
}

the_archive_installs_without_git() {
    make -s -C "$root" dist BUILD="$build"
    tar -xf "$build/hopflab-$version.tar.gz"
    mv "hopflab-$version" "$tree"
    test ! -e "$tree/.git" -a ! -e "$tree/build"
    in_tree dist
    diff <(tar -tf "$build/hopflab-$version.tar.gz" | sort) <(tar -tf "$tree"/build/*.tar.gz | sort)
    (cd "$build" && cp --parents flags.list openmp.list "$tree/build" &&
        for folder in core models roots analysis curves pde plots cli library packaging; do
            cp --parents $folder/*.o "$tree/build"
        done)
    strip --strip-debug "$tree"/build/*/*.o
    (cd "$tree" && HOME=$home sh -e <(block install.md sh)) | grep ' proved$'
    test -s "$tree/hopf.png" -a ! -e "$prefix"
    in_tree install PREFIX="$prefix"
    grep -x "version: $version" "$prefix/share/doc/hopflab/CITATION.cff"
}

uninstall_leaves_what_was_there() {
    mkdir -p "$stage$prefix/bin" "$stage$prefix/share/doc"
    touch "$stage$prefix/share/doc/other"
    find "$stage" | sort >before
    for goal in install install uninstall; do
        test $goal = install || cp -a "$stage$prefix" moved
        in_tree $goal DESTDIR="$stage" PREFIX="$prefix"
    done
    find "$stage" | sort | diff before -
}

the_program_installs_without_binutils() {
    in_tree install DESTDIR="$work/bare" PREFIX="$prefix" OBJCOPY=absent | grep 'is left out'
    test -z "$(find bare -name 'libhopflab*' -o -name hopflab.h -o -name hopflab.pc)"
    "bare$prefix/bin/hopflab" --version
}

the_package_holds_a_working_program() {
    DPKG_DEB_COMPRESSOR_TYPE=none in_tree deb
    package=$(echo "$tree/build/hopflab_${version}_"*.deb)
    for needed in libgsl libmpfr libflint gnuplot; do
        dpkg-deb --field "$package" Depends | grep $needed
    done
    dpkg-deb --extract "$package" unpacked
    proves_and_draws unpacked/usr/bin/hopflab
}

the_program_works_through_a_link() {
    ln -s "$prefix/bin/hopflab" linked
    test "$(./linked --version)" = "hopflab $version"
    proves_and_draws ./linked
}

the_libraries_export_the_header_alone() {
    grep -o 'hl_[a-z_]*(' "$prefix/include/hopflab.h" | tr -d '(' | sort -u >declared
    nm -D --defined-only "$prefix/lib/libhopflab.so" | awk '{ print $3 }' | sort | diff declared -
    nm -g --defined-only "$prefix/lib/libhopflab.a" | awk '$3 { print $3 }' | sort | diff declared -
    readelf -d "$prefix/lib/libhopflab.so" | grep -F "[libhopflab.so.${version%%.*}]"
}

# Most of GSL answers trouble through its one global handler, which by default aborts. These cannot,
# as they are called. Read the source of any other before adding it.
the_library_calls_nothing_that_aborts() {
    harmless='sort|poly_(eval|complex_solve_quadratic)|sf_legendre_Pl|qrng_(init|get|reversehalton)'
    harmless+='|root_fsolver_(brent|set|iterate)|integration_glfixed_.*'
    nm -D --undefined-only "$prefix/lib/libhopflab.so" | awk '{ sub(/@.*/, ""); print $2 }' >needed
    test -z "$(grep ^gsl_ needed | grep -Ev "^gsl_($harmless)$")"
    test -z "$(grep -Ex '_?exit|abort|__assert_fail|signal|sigaction|setlocale|_gfortran_.*' needed)"
}

# compile COMPILER SOURCE FLAGS: the flags are read as a shell would, for the space in the prefix.
compile() {
    eval "$1 -Wall -Wextra -pedantic -Werror $2 -o program $3"
}

# The same values as (pi/2 + 2 k pi) / r, to the last digit, and as the manual shows.
example_is_right() {
    ./program >printed
    diff printed <(block library.md text)
    diff <(cut -c 7-42 printed) <(for k in 0 1 2; do
        echo "scale = 50; (1/2 + 2*$k) * 4*a(1) / 1.5" | bc -l | cut -c 1-36
    done)
}

the_example_runs_shared_and_static() {
    example=$prefix/share/doc/hopflab/examples/hopf_values.c
    diff "$example" <(block library.md c)
    cp "$example" example.c
    compile "cc -std=c99" example.c "$(pkg-config --cflags --libs hopflab)"
    example_is_right
    compile "c++ -std=c++11 -x c++" example.c "$(pkg-config --cflags --libs hopflab)"
    example_is_right
    compile "cc -std=c99 -static" example.c "$(pkg-config --static --cflags --libs hopflab)"
    example_is_right
}

the_libraries_find_the_prover() {
    sed 's/"digits", "40"/"certify", NULL/; s/"criticality"/"proof"/' example.c >proving.c
    static=$(pkg-config --static --cflags --libs hopflab)
    compile cc proving.c "${static/-lhopflab/-l:libhopflab.a}"
    test -z "$(readelf -d program | grep libhopflab)"
    ./program | grep ', proved$'
    compile "cc -static" proving.c "$static"
    ./program 2>complaint && false
    grep 'linked with -static' complaint
    block library.md python >example.py
    LD_LIBRARY_PATH=$prefix/lib python3 example.py | grep -x '1.570796326794896[0-9]* proved'
}

a_moved_installation_works() {
    rm -r "$prefix"
    proves_and_draws moved/bin/hopflab
    LD_LIBRARY_PATH=moved/lib python3 example.py | grep ' proved'
    rm moved/lib/hopflab/hopflab-prover.so
    proves_and_draws moved/bin/hopflab 2>complaint && false
    grep 'needs the plug-in hopflab-prover.so' complaint
}

the_man_page_has_every_option() {
    groff -man -ww -Tascii -P-cbou -rLL=200n "$prefix/share/man/man1/hopflab.1" >page 2>warnings
    test ! -s warnings
    grep -x '   hopf' page
    for command in $(./linked --help | sed -n 's/^  \([a-z0-9]*\)  .*/\1/p'); do
        sed -n "/^   $command\$/,/Example:/p" page >part
        for option in $(./linked "$command" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p'); do
            grep -E "^ {7}$option( |\$)" part
        done
    done
}

# offers 'WORDS OF THE LINE' 'WHAT IS OFFERED'
offers() {
    read -ra COMP_WORDS <<<"hopflab $1"
    [[ $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _hopflab
    test "${COMPREPLY[*]}" = "$2"
}

completion_knows_the_program() {
    mkdir completing && cd completing && touch 'wr one.yaml' wr.txt
    set +e
    # shellcheck disable=SC1091
    source "$prefix/share/bash-completion/completions/hopflab"
    offers 'ho' hopf &&
        offers 'hopf wr' 'wright wr one.yaml' &&
        offers 'hopf --certify wri' wright &&
        offers 'sweep h' hopf &&
        offers 'sweep hopf wri' wright &&
        offers 'sweep hopf wright --cer' --certify &&
        offers 'verify tia' tian-2014 &&
        offers 'hopf fear --no' --normal-form &&
        offers 'roots fear --no' '' &&
        offers 'hopf fear --format c' csv &&
        offers 'hopf fear --format = j' json &&
        offers 'hopf fear --output wr.' wr.txt &&
        offers 'hopf fear --set K = 1 --vary ta' tau= &&
        offers 'hopf fear --vary tau = 0 :' ''
}

cd "$work"
check the_archive_installs_without_git
check uninstall_leaves_what_was_there
check the_program_installs_without_binutils
if command -v dpkg-deb >/dev/null; then
    check the_package_holds_a_working_program
fi
rm -rf "$tree"
check the_program_works_through_a_link
check the_libraries_export_the_header_alone
check the_library_calls_nothing_that_aborts
check the_example_runs_shared_and_static
check the_libraries_find_the_prover
check the_man_page_has_every_option
check completion_knows_the_program
check a_moved_installation_works
echo "install: $passed passed, $failed failed"
((failed == 0))
