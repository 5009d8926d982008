# SPDX-License-Identifier: GPL-2.0-or-later
"""ghctool vectors and ghctool check."""
import json
import re
import subprocess
import sys

import pytest

from harness import GHCTOOL, PROJECT, code_blocks, ghctool
from senders.lowpan import faulty_codec
from senders.lowpan.links import read_pcap

VECTORS = json.loads(ghctool('vectors')[1])
RULES = sorted({vector['rule'] for vector in VECTORS} - {'header_stop'} | {'fresh_start'})


def check(role, fault='', *options, header=''):
    return ghctool('check', role, *options, '--', sys.executable, '-S', faulty_codec.__file__, role,
                   fault, header)


def broken_rules(report):
    return re.findall(r'^FAIL (\w+):', report, re.M)


def test_vectors_agree_with_another_decoder():
    assert len({vector['name'] for vector in VECTORS}) == len(VECTORS) > 50
    for vector in VECTORS:
        dictionary = bytes.fromhex(vector['source'] + vector['destination']) + faulty_codec.STATIC
        try:
            output = faulty_codec.Decoder().decode(dictionary, bytes.fromhex(vector['bytecode']),
                                                   vector['framing'] == 'header').hex()
        except ValueError:
            output = None
        assert output == vector.get('output') and (vector['expect'] == 'invalid') == (not output)


def test_vectors_as_a_c_header(tmp_path):
    (tmp_path / 'vectors.h').write_text(ghctool('vectors', '--format', 'c')[1])
    (tmp_path / 'list.c').write_text('''#include <stdio.h>
        #include "vectors.h"
        int main(void) {
            for (unsigned n = 0; n < GHC_VECTOR_COUNT; n++) {
                const struct ghc_vector *v = &ghc_vectors[n];
                printf("%s %d ", v->name, v->expect == GHC_VECTOR_INVALID);
                for (unsigned i = 0; i < v->bytecode_len; i++) printf("%02x", v->bytecode[i]);
                printf(">");
                for (unsigned i = 0; i < v->output_len; i++) printf("%02x", v->output[i]);
                puts("");
            }
        }''')
    subprocess.run('cc -std=c99 -pedantic -Wall -Werror list.c'.split(), cwd=tmp_path, check=True)
    assert subprocess.check_output(tmp_path / 'a.out', text=True).splitlines() == [
        f"{v['name']} {v['expect'] == 'invalid':d} {v['bytecode']}>{v.get('output', '')}"
        for v in VECTORS]


def test_vectors_as_a_capture(tshark):
    frames, datagrams = (list(read_pcap(subprocess.check_output(
        [GHCTOOL, 'vectors', '--format', name]))) for name in ('pcap', 'datagrams'))
    assert tshark.datagrams(frames) == datagrams
    assert [datagram[48:].hex() for datagram in datagrams[:-1]] == [
        vector['output'] for vector in VECTORS if 'output' in vector][:-1]
    for vector, line in zip(VECTORS, tshark.fields(frames, 'ghc.bad_checksum ghc.fault')):
        assert vector['expect'] == 'either' or (line == '|') == (vector['expect'] == 'valid')


@pytest.mark.parametrize('manner', ['', 'strict', 'lenient'])
def test_a_sound_decoder_passes_whatever_it_does_where_the_rfc_leaves_room(manner):
    status, report, _ = check('decoder', manner)
    assert status == 0 and re.fullmatch(r'All 10\d\d cases passed \(seed 7400\).\n', report)


@pytest.mark.parametrize('rule', RULES)
def test_a_decoder_that_breaks_one_rule_is_told_that_rule_alone(rule):
    status, report, _ = check('decoder', rule, '--cases', '100')
    assert (status, broken_rules(report)) == (1, [rule])


@pytest.mark.parametrize('slip, rule', [
    ('or in sa', 'extends_add_up'), ('or in n', 'extend_na'), ('or in s', 'extend_sa'),
    ('extend of na clears sa', 'extends_add_up'), ('output of 127', 'long_output'),
    ('output of 80', 'long_output'), ('code of 127', 'long_bytecode')])
@pytest.mark.parametrize('header', ['', 'yes'])
def test_a_likely_slip_gives_one_true_finding(slip, rule, header):
    status, report, _ = check('decoder', slip, '--cases', '300', *['--header'][:len(header)],
                              header=header)
    assert (status, broken_rules(report)) == (1, [rule])
    assert not slip[-1].isdigit() or f'failed has {int(slip.split()[-1]) + 1} bytes' in report


@pytest.mark.parametrize('role, fault', [('decoder', 'overflow'), ('encoder', 'dies on long data')])
def test_a_program_that_dies_on_long_cases_gets_the_short_ones(role, fault):
    status, report, _ = check(role, fault)
    assert status == 1 and report.count('FAIL') == 1 and 'stopped' not in report
    assert int(re.search(r' of (\d+) cases failed', report)[1]) > 500
    assert role == 'encoder' or 'rule:     long_output' in report


def test_a_random_failure_is_shrunk():
    status, report, _ = check('decoder', 'rare', '--cases', '4000')
    assert status == 1 and re.search(r'random \d+, shrunk\n +sent: +77\w{30} \w{32} \w{2,6}\n',
                                     report)


@pytest.mark.parametrize('fault, words', [
    ('crash', 'crashed with signal 6'), ('hang', 'does not flush'), ('exit', 'status 3'),
    ('nonsense', '"debug: hello", which is neither')])
def test_a_program_in_trouble_is_reported_with_the_case(fault, words):
    status, report, _ = check('decoder', fault, '--timeout', '4' if fault == 'hang' else '60')
    assert status == 1 and words in report and f"{VECTORS[9]['bytecode']}\n" in report


def test_an_encoder_is_measured_against_the_shortest():
    status, report, _ = check('encoder', '', '--cases', '50')
    data, code, shortest = map(int, re.search(
        r'(\d+) bytes of data became (\d+) of bytecode, .* shortest, (\d+)', report).groups())
    assert status == 0 and shortest < code < data


ENCODER_FAULTS = {
    **{rule: rule for rule in '''literal literal_overrun long_literal zeros backreference
       backreference_length backreference_distance extend_sa extend_na extend_reset wide_sa wide_na
       static_dictionary addresses needless_error'''.split()},
    'literal of 255': 'long_literal', 'no limit': 'long_literal', 'long run': 'zeros',
    'one extend': 'wide_sa'}


@pytest.mark.parametrize('fault', ENCODER_FAULTS)
def test_one_bug_in_an_encoder_gives_one_finding(fault):
    status, report, _ = check('encoder', fault, '--cases', '300')
    assert (status, broken_rules(report)) == (1, [ENCODER_FAULTS[fault]]), report


def test_an_encoder_may_decline_what_does_not_compress():
    status, report, _ = check('encoder', 'declines', '--cases', '100')
    assert status == 0 and re.search(r'declined \d+ cases', report)


@pytest.mark.parametrize('role', ['decoder', 'encoder'])
def test_a_codec_of_extension_headers(role):
    assert check(role, '', '--header', '--cases', '200', header='yes')[0] == 0
    for fault, header, rule in ('', '', 'header_stop'), ('zeros', 'yes', 'zeros'):
        assert broken_rules(check(role, fault, '--header', '--cases', '50', header=header)[1]) == [
            rule]


def test_header_is_suggested_to_a_decoder_that_needs_stop():
    status, report, _ = check('decoder', header='yes')
    assert (status, broken_rules(report)) == (1, []) and 'give --header' in report


def test_the_check_goes_on_after_a_crash():
    status, report, _ = check('decoder', 'crash on span+wide_na', '--cases', '50')
    assert report.count('crashed') == 1 and 'Restarts of the program: 1.' in report
    assert (status, broken_rules(report)) == (1, ['wide_na'])
    assert 'The check stopped at case 21' in ghctool('check', 'encoder', 'false')[1]


def test_a_difference_is_a_few_bytes_around_the_first():
    assert re.search(r'answer: +\.\.\.(( \w\w){4}) \[end\]  \(byte 255 of 255\)\n'
                     r'  expected: \.\.\.\1 \[\w\w\]  \(byte 255 of 256\)\n',
                     check('decoder', 'long_output', '--cases', '0')[1])


@pytest.mark.parametrize('arguments, words', [
    ('check', 'needs decoder or encoder'), ('check decoder', 'needs your program'),
    ('check decoder -- ./no-such-program', 'was not found'),
    ('check decoder --timeout 0 cat', '--timeout'), ('check decoder --cases -1 cat', '--cases'),
    ('check decoder --seed -1 cat', '--seed'), ('vectors --format xml', "'xml' is not"),
    ('vectors out.json', 'standard output')])
def test_misuse(arguments, words):
    status, out, err = ghctool(*arguments.split())
    assert (status, out) == (2, '') and words in err


CODEC = """#include "ghc_codec.h"
    int my_decode(const uint8_t *src, const uint8_t *dst, const uint8_t *code, int len,
                  uint8_t *out) {
        ghc_dictionary_t dictionary; ghc_decoder_t decoder; ghc_step_t step;
        ghc_dictionary_rfc7400(&dictionary, src, dst);
        ghc_decoder_init(&decoder, &dictionary, GHC_PAYLOAD, code, len, out, 1280);
        return ghc_decode(&decoder, &step) == GHC_END ? (int)decoder.out_len : -1;
    }
    int my_encode(const uint8_t *src, const uint8_t *dst, const uint8_t *data, int len,
                  uint8_t *code, int room) {
        static ghc_encode_cell_t cells[2000]; ghc_dictionary_t dictionary; size_t made;
        ghc_dictionary_rfc7400(&dictionary, src, dst);
        return ghc_encode(&dictionary, data, len, cells, 2000, code, room, &made) ? -1 : (int)made;
    }
"""


@pytest.mark.parametrize('number, role', [(0, 'decoder'), (1, 'encoder')])
def test_the_manuals_adapter_passes_with_the_codec(tmp_path, number, role):
    codec = PROJECT / 'plugins/epan/ghc/codec'
    (tmp_path / 'adapter.c').write_text(
        CODEC + code_blocks(PROJECT / 'docs' / 'ghctool.md', 'c')[number])
    subprocess.run(['cc', '-I', codec, 'adapter.c', *codec.glob('*.c')], cwd=tmp_path, check=True)
    assert ghctool('check', role, '--cases', '200', '--', tmp_path / 'a.out')[0] == 0
