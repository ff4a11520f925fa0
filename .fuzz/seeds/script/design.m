[A, B] = rig(2); C = [1 0];
sys = c2d(ss(A, B, C, 0, 'InputDelay', 0.1), 0.05);
K = dlqr(sys.A, sys.B, eye(2), 1);
L = place(A', C', [-3+1i, -3-1i])';
s = tf('s');
T = feedback(pid(1, 2)*exp(-0.1*s)/(s + 1), 1);
function [A, B] = rig(m)
A = [0 1; -4/m 0]; B = [0; 1/m];
end
