"""Where ./bootstrap takes its dependencies from. Every program that would install or build is a stand-in."""
import re
import shutil
import subprocess

from support import ROOT, Case

BASICS = "bash env dirname cat sed xargs echo mktemp rm mkdir tr grep paste date getconf cut".split()
# The probe passes if $HAS_ALL is set. Other calls of CMake pass always.
CMAKE = '[[ $* != *probe* || $HAS_ALL ]] || { echo "CMake Error: no TBB" >&2; exit 1; }'
CONDA = 'mkdir -p "$4/bin" "$4/include/oneapi/tbb"'


class Bootstrap(Case):
    def setUp(self):
        super().setUp()
        for name in ("bootstrap", "environment.yml"):
            shutil.copy(ROOT / name, self.dir)
        for name in ("cmake", "packaging"):
            shutil.copytree(ROOT / name, self.dir / name)
        (self.dir / "bin").mkdir()
        for name in BASICS:
            (self.dir / "bin" / name).symlink_to(shutil.which(name))
        self.stand_in(cmake=CMAKE, nproc="echo 64", id="echo 1000")

    def stand_in(self, **bodies):
        for name, body in bodies.items():
            path = self.dir / "bin" / name.replace("_", "-")
            path.write_text(f'#!/usr/bin/env bash\necho "{path.name} $*" >>"{self.dir}/calls"\n{body}\n')
            path.chmod(0o755)

    def on_debian(self):
        self.stand_in(apt_get="", dpkg_query="exit 1")

    def bootstrap(self, status=0, **environment):
        """Returns the stand-ins' calls, and standard error."""
        self.write("calls", "")
        done = subprocess.run([self.dir / "bootstrap", "build"], capture_output=True, text=True,
                              stdin=subprocess.DEVNULL, env={"PATH": str(self.dir / "bin"), **environment})
        self.assertEqual(done.returncode, status, done.stderr)
        return (self.dir / "calls").read_text(), done.stderr

    def test_root_gets_debians_packages_though_conda_is_at_hand(self):
        self.on_debian()
        self.stand_in(id="echo 0", conda=CONDA)
        calls, _ = self.bootstrap()
        self.assertRegex(calls, "apt-get install .*libtbb-dev")
        self.assertNotIn("conda", calls)
        self.assertIn("--parallel 8 ", calls)

    def test_so_does_a_user_who_may_use_sudo(self):
        self.on_debian()
        self.stand_in(sudo="", conda=CONDA)
        self.assertRegex(self.bootstrap()[0], "sudo .*apt-get install")

    def test_others_get_conda_forge_once_and_never_run_a_command_by_sudo(self):
        self.on_debian()
        self.stand_in(sudo="exit 1")
        for program in ("conda", "mamba", "micromamba"):
            shutil.rmtree(self.dir / "build-conda", ignore_errors=True)
            self.stand_in(**{program: CONDA})
            calls, _ = self.bootstrap()
            self.assertRegex(calls, f"(?m)^{program} create .*--channel conda-forge .*libhwy>=1.0")
            self.assertEqual(set(re.findall("(?m)^sudo .*", calls)), {"sudo -n -l apt-get"})
            self.assertNotIn("create", self.bootstrap()[0])

    def test_conda_may_be_only_a_shell_function(self):
        self.stand_in(hidden=CONDA)
        self.assertIn("hidden create", self.bootstrap(CONDA_EXE=str(self.dir / "bin/hidden"))[0])

    def test_an_install_that_failed_is_done_again(self):
        self.stand_in(conda=CONDA + "; exit 1")
        self.assertIn("could not be installed", self.bootstrap(status=1)[1])
        self.stand_in(conda=CONDA)
        self.assertIn("conda create", self.bootstrap()[0])

    def test_an_environment_that_has_everything_is_used_as_it_is(self):
        self.on_debian()
        self.stand_in(id="echo 0", conda=CONDA)
        for sign in ("CONDA_PREFIX", "LOADEDMODULES"):
            self.assertNotRegex(self.bootstrap(HAS_ALL="1", **{sign: "/env"})[0], "install|create")
            self.assertIn("no TBB", self.bootstrap(**{sign: "/env"})[1])

    def test_a_build_with_other_libraries_is_configured_anew(self):
        self.stand_in(conda=CONDA)
        self.bootstrap(HAS_ALL="1")
        cache = self.dir / self.write("build/CMakeCache.txt", "")
        self.bootstrap(HAS_ALL="1")
        self.assertTrue(cache.exists())
        for other in ({"HAS_ALL": "1", "CMAKE_PREFIX_PATH": "/module"}, {"TAILORS_DEPENDENCIES": "conda"}):
            cache.touch()
            self.bootstrap(**other)
            self.assertFalse(cache.exists())

    def test_an_environment_that_is_passed_over_leaves_no_flags_behind(self):
        self.on_debian()
        self.stand_in(id="echo 0", conda=CONDA,
                      cmake=f'echo "flags $CXX $LDFLAGS $CXXFLAGS." >>calls; {CMAKE}')
        for source in ("debian", "conda"):
            calls, _ = self.bootstrap(TAILORS_DEPENDENCIES=source, CONDA_PREFIX="/env", CXX="/env/bin/c++",
                                      LDFLAGS="-L/env/lib", CXXFLAGS="-Werror")
            self.assertNotIn("/env", calls)
            self.assertIn(" -Werror.", calls)

    def test_with_neither_it_says_what_to_install(self):
        calls, err = self.bootstrap(status=1)
        for part in ("no TBB", "install micromamba", "environment.yml", "apt-get install g++"):
            self.assertIn(part, err)
        self.assertNotIn("--build", calls)
        self.assertIn("active, debian or conda", self.bootstrap(status=2, TAILORS_DEPENDENCIES="spack")[1])


class Packaging(Case):
    def test_every_file_that_states_the_version_has_the_programs(self):
        version = self.call("--version")[0].split()[1]
        for name in ("CITATION.cff", "packaging/recipe.yaml"):
            self.assertRegex((ROOT / name).read_text(), f"(?m)^ *version: {re.escape(version)}$")
