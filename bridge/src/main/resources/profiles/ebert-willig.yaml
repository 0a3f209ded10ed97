# A walker on a 2 Mbit/s radio at 2.4 GHz. Source: Ebert and Willig 1999, tables 4.3 and 4.4.
version: 1
rate: 2mbit
channel: gilbert-elliott:good=37.729ms,bad=54.262ms,ber-bad=1.9726e-5
