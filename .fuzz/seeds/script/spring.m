% spring
m = 2; k = 18;
A = [0 1; -k/m, -0.4/m];
B = zeros(2,1); B(2) = 1/m;
Q = blkdiag(eye(1), 2)';
if m > 1
  R = 1;
end
sys = ss(A, B, eye(2), 0, 0.1);
