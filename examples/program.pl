#!/usr/bin/env perl
# Any executable can be a strategy, by speaking the protocol of docs/your-strategy.md.
use strict;
use warnings;

# Time::HiRes is part of Perl, though Debian keeps it out of its smallest package.
use Time::HiRes qw(time);

binmode STDIN;
binmode STDOUT;
$| = 1;

sub read_axis {
  read STDIN, my $bytes, 8 * shift;
  return unpack 'd<*', $bytes;
}

print "mandelbench ready\n";
while (my $request = <STDIN>) {
  my (undef, $width, $height, $limit, $radius, undef, $is_julia, @julia) = split ' ', $request;
  my @re = read_axis($width);
  my @im = read_axis($height);

  my $start = time;
  my @counts;
  for my $im (@im) {
    for my $re (@re) {
      my ($x, $y, $c_re, $c_im) = $is_julia ? ($re, $im, @julia) : (0, 0, $re, $im);
      my $k = 0;
      for (; $k < $limit && $x * $x + $y * $y <= $radius * $radius; $k++) {
        ($x, $y) = ($x * $x - $y * $y + $c_re, 2 * $x * $y + $c_im);
      }
      push @counts, $k;
    }
  }
  my $ms = 1000 * (time - $start);
  print "mandelbench counts $ms\n", pack 'V*', @counts;
}
