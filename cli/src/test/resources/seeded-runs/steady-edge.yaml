version: 1
channel: dot11g:rate=54,snr=17.95dB
