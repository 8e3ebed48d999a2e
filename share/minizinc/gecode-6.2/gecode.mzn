include "../gecode/gecode.mzn";
