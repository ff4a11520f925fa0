classdef client < handle
  % CLIENT  Drives the plant side of an encrypted loop, from MATLAB or Octave.
  %
  %   Start the plant side in a terminal:
  %
  %       cipherloop plant plant.key --connect 127.0.0.1:7411 --listen 127.0.0.1:7412
  %
  %   Then, with this file on the path:
  %
  %       controller = client(7412);
  %       [inputs, ok] = controller.step(measured, references);   % once in each sample time
  %
  %   It uses Java's sockets, and so needs no toolbox.

  properties (Access = private)
    port
    timeout
    socket
    % Whether the last step ended without its answer, which may still come.
    is_answer_owed = false;
  end

  methods
    function self = client(port, timeout)
      % PORT is the one given to --listen. TIMEOUT is the longest wait for the plant side, in seconds. It must be longer
      % than the plant side's deadline, and is 5 by default.
      if nargin < 2
        timeout = 5;
      end
      self.port = port;
      self.timeout = timeout;
      self.open_socket();
    end

    function [inputs, ok] = step(self, measured, references)
      % INPUTS is a column. OK is false if the step was held, and INPUTS is then the fallback.
      if nargin < 3
        references = [];
      end
      if self.is_answer_owed
        % A new socket has a new port, so the old answer cannot be taken for this step's.
        self.socket.close();
        self.open_socket();
      end
      readings = [double(measured(:)); double(references(:))];
      if ~isreal(readings) || isempty(readings)
        error('cipherloop:readings', 'The readings must be real numbers.');
      end
      bytes = typecast(readings, 'int8');
      answer = javaObject('java.net.DatagramPacket', zeros(8200, 1, 'int8'), int32(8200));
      self.is_answer_owed = true;
      try
        self.socket.send(javaObject('java.net.DatagramPacket', bytes, int32(numel(bytes))));
        self.socket.receive(answer);
      catch
        error('cipherloop:silent', 'No answer on port %d. Is "cipherloop plant --listen" running?', self.port);
      end
      self.is_answer_owed = false;
      bytes = int8(answer.getData());
      values = typecast(reshape(bytes(1:answer.getLength()), [], 1), 'double');
      inputs = values(1:end - 1);
      ok = values(end) == 1;
    end

    function delete(self)
      if ~isempty(self.socket)
        self.socket.close();
      end
    end
  end

  methods (Access = private)
    function open_socket(self)
      loopback = javaMethod('getByName', 'java.net.InetAddress', '127.0.0.1');
      self.socket = javaObject('java.net.DatagramSocket', int32(0), loopback);
      self.socket.setSoTimeout(int32(max(1, 1000 * self.timeout)));
      self.socket.connect(loopback, int32(self.port));
    end
  end
end
