#!/bin/bash
# Usage: package.sh [CMAKE-OPTION...]
# Builds the .deb with CPack, and then adds what Debian's policy asks for and CPack does not do.
set -euo pipefail
scripts/need.sh build package
scripts/build.sh build/package -DCMAKE_INSTALL_PREFIX=/usr "$@"
cd build/package
rm -rf cairn_*.deb unpacked
cpack
deb=$(echo cairn_*.deb)
umask 022
dpkg-deb --raw-extract "$deb" unpacked
cd unpacked

version=$(dpkg-deb --field "../$deb" Version)
# CPack could list the libraries, but would warn that the PAM module is none.
find usr/lib -name 'lib*.so.*' -type l -printf '%f\n' | sort |
    sed "s/[.]so[.]\\(.*\\)/ \\1 cairn (>= $version)/" >DEBIAN/shlibs
rm DEBIAN/{postinst,postrm}
echo 'activate-noawait ldconfig' >DEBIAN/triggers

cat >usr/share/doc/cairn/changelog <<END
cairn ($version) unstable; urgency=medium

  * CHANGELOG.md has what you must know to upgrade.

 -- $(dpkg-deb --field "../$deb" Maintainer) <>  $(date -uRr usr/share/doc/cairn/CHANGELOG.md)
END
gzip -9n usr/share/doc/cairn/changelog usr/share/man/*/*

install -D -m 644 /dev/stdin usr/share/lintian/overrides/cairn <<END
# Releases only add to the libraries, so two versions never need to be installed side by side.
cairn: package-name-doesnt-match-sonames
cairn: link-to-shared-library-in-wrong-package
END

find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums
dpkg-deb --root-owner-group --build . "../$deb"
