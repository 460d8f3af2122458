  using System.Diagnostics.CodeAnalysis;

  public class TryMethods
  {
      public static bool TryDigit(char symbol, out int digit) => (digit = symbol - '0') >= 0 && digit < 10;

      [Run('1', '2')] public static bool TryPair(char first, char second)
      {
+         if (!TryDigit(first, out _) || TryDigit(second, out _) == false)
-             return false;
          return true;
      }

      public static bool TryDouble(char symbol, out int doubled)
      {
!         var known = TryDigit(symbol, out var digit);
*         if (!known)
-         {
-             doubled = 0;
-             return false;
          }
!         doubled = digit * 2;
!         return true;
      }

      public static bool TryEarly(char symbol)
      {
*         if (TryDigit(symbol, out _))
!             return true;
-         return false;
      }

      public static bool TryKept(char symbol, IParser parser, out int value)
      {
!         if (!int.TryParse("1", out value))
!             return false;
!         if (!parser.TryRead())
!             return false;
!         if (!TryUnmeasured())
!             return false;
!         if (!TryDigit(symbol, out _) || symbol == '0')
!             return false;
!         if (!TryKept(symbol, null, out _))
!             return false;
!         if (!Trying())
!             return false;
!         if (!TryDigit('a', out _))
!         {
!             value = -1;
!             return false;
          }
!         if (TryDigit('b', out _))
!             return true;
!         if (symbol > 'x')
!             return false;
!         return true;
      }

      public static bool IsDigit(char symbol)
      {
!         if (!TryDigit(symbol, out _))
!             return false;
!         return true;
      }

      public static bool TrySwallow()
      {
          try
          {
!             return World.Work() > 0;
          }
!         catch (IOException)
!         {
!             return false;
          }
      }

      [ExcludeFromCodeCoverage] private static bool TryUnmeasured() => true;

      private static bool Trying() => true;
  }

  public interface IParser
  {
      bool TryRead();
  }

  public static class ExtensionWrappers
  {
      extension(string text) { public bool TryNumber(out int number) => int.TryParse(text, out number); }

      public static bool TryRead(string text)
      {
*         if (!text.TryNumber(out _))
-             return false;
          return true;
      }
  }

  // A marker keeps a Try method from standing for its callers only if it reaches that method.
  public static class MarkedNeighbours
  {
      // nocover:start
-     public static int InARange() => 1;
-     public static bool TryInARange(string text) => int.TryParse(text, out _);
      // nocover:end
      public static bool TryCount(string text) => int.TryParse(text, out _);

      [Run("a")] public static void Waived(string text)
      {
          // nobranch: never null
+         text?.Trim();
      }

      [Run] public static void Rest()
      {
          // notest
          World.Work();
      }

      public static bool TryUnmarked(string text)
      {
*         if (!TryCount(text))
-             return false;
          return true;
      }

      public static bool TryMarked(string text)
      {
          if (!TryInARange(text))
              return false;
          return true;
      }
  }
