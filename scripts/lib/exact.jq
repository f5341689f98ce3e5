# Exact values such as "34/19". jq has only doubles, so near ties are settled on lists of digits.
def approximate: split("/") | map(tonumber) | .[0] / (.[1] // 1);

def digits: explode | reverse | map(. - 48);

# Of a fixed length, most significant digit first, so that products compare as lists.
def product($a; $b; $length):
  reduce range($length) as $place ({carry: 0, out: []};
    (.carry + ([range($place + 1) | ($a[.] // 0) * ($b[$place - .] // 0)] | add)) as $sum
    | {carry: ($sum / 10 | floor), out: ([$sum % 10] + .out)})
  | .out;

def exceeds($other):
  (approximate - ($other | approximate)) as $lead
  | if . == $other then false
    elif ($lead | fabs) > 1e-9 then $lead > 0
    else (length + ($other | length)) as $length
      | [., $other | split("/") + ["1"] | map(digits)] as [$x, $y]
      | product($x[0]; $y[1]; $length) > product($y[0]; $x[1]; $length)
    end;

def greatest(ratio): reduce .[1:][] as $item (.[0]; (ratio) as $best | if $item | ratio | exceeds($best) then $item else . end);
